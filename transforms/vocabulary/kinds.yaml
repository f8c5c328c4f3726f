# Values of a kind column. Where a value holds several phrases, one inside a longer one doesn't count, a
# `sure` phrase beats a `likely` one, and then the kinds rank as they stand here: "Planned repair" is planned,
# and "Unplanned standby" is other. A `code` counts only as the whole value, or as its first word. A `vague`
# word counts last, and doesn't show a column to be the kind: any list of trades ends in "Other".

words:
  other:
    code: sb, stb, od, break, hoi, hoe, hao, htd, opd, stby, ops, oper, opr, opn, oprn, prod, proc, dl, dly, idl
    vague: other, others, otro, otros, otra, otras, outro, outros, sonstig*, autre, autres, проч*, lain*, diğer, altro, overig*, inne, 其他, 기타
    sure:
      en: >-
        non repair, no repair, non breakdown, no breakdown, non failure, no machine failure, no fault, non maintenance, no material, material shortage,
        standby, stand by, idle, weather, rain, lightning, no feed, no coal, no ore, no operator, no demand, no truck*, no power, blast*,
        shift change, meal, crib, lunch, tea break, tea time, coffee break, refuel*, operational, operations, operating delay, process delay, production delay, external, holiday, no reason, no reason selected, small stop, short stop, micro stop, minor stop, tool change, dry run,
        not required, not scheduled, unscheduled time, non scheduled, upstream, downstream, changeover, change over, setup, set up, capital, project, modification*, improvement*,
        process down, reserve shutdown, emergency services, no order*, no plan, no schedule, no load, no manpower, no production, lack of material, lack of operator, lack of order*, lack of wind, curtail*, low wind, out of specification,
        grid failure, grid outage, power cut, power outage, load shedding, size change, product change, grade change, model change, meeting, training, housekeeping
      es: >-
        falta de operador, sin operador, refrigerio, reserva, espera, clima, lluvia, operacional*, operativa, operativas, colación, cambio de turno, tronadura, voladura, mejora, mejoras,
        falta de material, falta de materia*, falta de personal, falta de energía, corte de energía, cambio de formato, cambio de producto, cambio de molde, cambio de modelo, almuerzo, comida, reunión,
        capacitación, proyecto*, extern*, apoyo, feriado, sin programa*
      pt: >-
        sem operador, refeição, chuva, ocioso, ociosa, troca de turno, melhoria*, falta de operador, falta de pedido, troca de produto, troca de molde, almoço, jantar, reunião, treinamento, projeto*,
        operaciona*, abastecimento, apoio, sem programação, sem demanda
      de: bereitschaft, wetter, betrieblich*, organisatorisch*, rüst*, umrüst*, pause, materialmangel, personalmangel, kein auftrag
      fr: attente, météo, exploitation, amélioration*, améliorati*, manque matière, manque de matière, manque personnel, manque de personnel, manque opérateur, changement de série, changement de format, organisationnel*, travaux neufs, réunion
      ru: обед, пересмен*, резерв*, ожидан*, погод*, организацион*, технологическ*, внешн*, переналадк*, отсутствие сырья, отсутствие материал*, отсутствие персонал*
      id: hujan, siaga, cuaca, istirahat, libur, sholat, tunggu, menunggu, tidak ada, ganti order, listrik padam, modifikasi
      tr: mola*, yemek*, bekle*, malzeme yok*, kalıp değiş*, ürün değiş*, model değiş*, toplantı, eğitim, iyileştirme, vardiya değiş*, elektrik kesintisi
      it: attesa, mancanza material*, mancanza personale, mancanza ordini, cambio formato, cambio prodotto, cambio turno, attrezzaggio, pausa, miglior*, riunione
      nl: omstel*, ombouw*, pauze, wachten, geen materiaal, geen order*, modificatie
      pl: przezbroj*, przerwa, brak materiału, brak operatora, brak zlece*, oczekiwanie, organizacyjn*, modernizacja
      zh: 待机, 备用, 天气, 待料, 换型, 换线, 换模, 缺料, 休息
      ko: 대기, 우천
    likely: >-
      delay, production, process, operation, operator, quality, supply, planning, organisation, logistic*, logistique, formation, achat, almacén, logística, waiting, setting, adjust*, startup, start up, security, diversion, collision, accident, vandal*, passenger*, installation,
      demora, producción, proceso, operación, calidad, ajuste*, instalación, fabricación, produção, processo, operação, qualidade, regulagem, instalação, produktion, qualität, qualité, réglage,
      produksi, üretim, kalite, ayar, produzione, productie, produkcja, 生产

  end:
    sure: >-
      end, censor*, suspen*, unfailed, not failed, no failure, survived, still running, right censored, censurad*, zensiert, censuré*, цензур*, 删失, 截尾

  failure:
    code: pm01, m1, m2, cm, em, bd, b d, bm, rm, f, u, ub, um, us, uns, usm, bus, unsch, mc, mcnp, cor, corr, emer, brk, hmc, hmnp, udt, ued, upm
    sure:
      en: >-
        msaus, failure, failures, failed, fail, breakdown*, break down, break fix, broke down, corrective, unplanned, un planned, not planned, non planned, unscheduled,
        un scheduled, unsched*, emergency, reactive, forced, fault, faults, malfunction*, trip, tripped, tripping
      es: >-
        falla*, fallo*, avería*, correctiv*, emergencia, imprevist*, no programad*, no planificad*, no planead*, forzad*
      pt: manut corr, falha*, avaria*, corretiv*, quebra*, emergencial, não programad*, não planejad*, forçad*
      de: "*störung*, ausfall*, ungeplant*, nicht geplant*, außerplanmäßig*, unplanmäßig*, korrektiv*, defekt"
      fr: panne*, défaillance*, correcti*, curati*, dépannage, non planifié*, non programmé*, imprévu*, fortuit*, palliati*
      ru: авари*, отказ*, внеплан*, неплан*, не план*, незапланир*, поломк*, неисправн*, поврежден*
      id: rusak, kerusakan, korektif, gangguan, darurat, tidak terencana, tidak terjadwal, tak terencana, tidak direncanakan
      tr: arıza*, plansız, düzeltici, acil
      it: guast*, correttiv*, non programmat*, non pianificat*, rottura, straordinari*, emergenza
      nl: "*storing*, correctie*, ongepland*, niet gepland*, uitval"
      pl: awari*, usterk*, nieplanow*, korekcyjn*, uszkodz*
      zh: 故障, 非计划, 计划外, 抢修, 事故, 紧急, 突发, 事后, 临时
      ko: 고장, 돌발, 긴급, 비계획, 사후
    likely:
      trades: >-
        repair, repairs, down, downtime, mechanical, mech, mec, mecc, elet, elect, ele, instr, hyd, electrical, electric, elec, hydraulic*, instrument*, pneumatic*, structural, electronic*, automation, plc,
        reparación, mecánic*, eléctric*, elétric*, hidráulic*, neumática, electrónic*, eletrônic*, estructural, automatización, automação, reparo, conserto, reparatur, instandsetzung, mechani*, elektri*,
        réparation, mécanique, électrique, hydraulique, pneumatique, automatisme, механическ*, электрическ*, механик*, электрик*, perbaikan, mekanik*, hidrolik, pnömatik, tamir*, onarım,
        meccanic*, elettric*, riparazione, reparatie, elektrycz*, naprawa, 机械, 电气, 수리, 기계, 전기
      # What a remark says of a fault.
      en: >-
        defect*, damage*, broke*, jam, jammed, leak*, burst, crack*, torn, tear, worn, seized, stuck, collapsed, burnt, blown, snapped, loose, noisy, noise, vibrat*, overheat*, overload*, faulty, error, alarm*,
        trouble, not working, will not, won t, not start*, no start, u s, blocked, choked, punctur*, abnormal*, problem*, issue, issues
      es: roto, rota, rotos, rotura, fuga*, dañad*, daño*, quemad*, trabad*, atascad*, atorad*, ruido, desgaste, desgastad*, fisura*, no funciona, no arranca, no enciende, no parte, suelt*
      pt: vazamento*, vazando, rompid*, queimad*, travad*, travando, danificad*, defeito*, trinca*, furad*, não funciona, não liga, desarm*
      de: gebrochen, undicht, leckage, gerissen, klemmt, blockiert, fehler*, schaden
      fr: cassé*, casse, fuite*, bloqué*, blocage, hs, défaut*, usé*, coincé*, rupture
      ru: течь, утечк*, обрыв*, порыв*, износ*, сгорел*, заклин*, не работает, сбой
      id: bocor, patah, putus, macet, pecah, aus, terbakar, sobek
      tr: kırı*, kaçak, kaçağı, kopma*, koptu, sıkış*, çalışmıyor, hata*, patla*
      it: rotto, rotta, perdita, bloccat*, bruciat*, non funziona, anomalia
      nl: kapot, lekkage, lek, gebroken, vastgelopen
      pl: wyciek*, pęknię*, zerwan*, nie działa, zablokowan*, błąd
      zh: 损坏, 泄漏, 断裂, 报警, 异常, 파손, 누유, 불량

  planned:
    code: pm02, pm, ppm, pdm, sm, scm, bs, sch, s, p, mp, hmp, mps, mpns, prev, pred, insp, cal, то, ппр, sed, pdt
    sure:
      en: planned, plan, scheduled, schedule, sched, preventive, preventative, predictive, routine, periodic, statutory, condition based, condition monitoring
      es: programad*, planificad*, planead*, preventiv*, predictiv*, rutina*
      pt: manut prev, planejad*, preditiv*
      de: geplant*, planmäßig*, vorbeugend*, präventiv*
      fr: planifié*, programmé*, préventi*, systématique, conditionnel*, réglementaire
      ru: план*, запланир*, профилакт*, регламент*
      id: terencana, terjadwal, preventif, prediktif, berkala, rutin
      tr: planlı, periyodik, önleyici, koruyucu, kestirimci
      it: programmat*, pianificat*, predittiv*, ordinaria, periodic*
      nl: gepland*, preventie*, periodiek*
      pl: planow*, prewenc*, okresow*, zapobiegawcz*
      zh: 计划, 预防, 定期, 定修
      ko: 계획, 예방, 정기
    likely: >-
      pm, maintenance, service, servicing, inspection*, inspect, overhaul, shutdown, shut, lubrication, greasing, calibration, cleaning, daily, weekly, monthly, quarterly, yearly, annual,
      mantenimiento, mantención, inspección, lubricación, engrase, limpieza, calibración, diari*, semanal, mensual, trimestral, semestral, anual, pauta,
      manutenção, inspeção, revisão, lubrificação, limpeza, calibração, mensal, wartung*, inspektion, revision, reinigung, entretien, graissage, nettoyage, hebdomadaire, mensuel*, annuel*,
      техобслуж*, обслуживание, осмотр, perawatan, pemeliharaan, servis, inspeksi, bakım*, temizlik, yağlama, manutenzione, ispezione, pulizia, tagliando, onderhoud, inspectie, keuring, schoonma*,
      przegląd*, konserwacj*, czyszczenie, 保养, 检修, 点检, 大修, 점검, 정비

  # A dispatch system also logs the time when the machine works. Such a row is no stop.
  running:
    code: >-
      running, run, operating, ready, working, productive, producing, in operation, up, uptime, effective, operating time, production time, productive time,
      hef, hora efetiva, operativo, operando, efectivo, en operación, em operação, trabalhando, produzindo, betrieb, in betrieb, en marche, работа, в работе,
      operasi, beroperasi, çalışıyor, çalışma, in marcia, in produzione, in bedrijf, praca, 运行, 가동, started, restarted, back in service, on bar, on load
    sure: >-
      in operation, turbine operational, turbine starting, machine running, plant running, unit running, synchroni*, resynchroni*, sincroniz*, engaged, derat*

# With "planned" beside it, such a word may be either.
corrective: correcti*, corretiv*, correttiv*, korrektiv*, korektif

# Sets of codes that count only together, where most of a column is from one set and its failures are among them.
code_sets:
  # The event types of NERC's Generating Availability Data System. A derated unit is still running.
  GADS:
    failure: U1, U2, U3, SF
    planned: PO, MO, PE, ME, SE
    other: RS, IR, MB, RU
    running: D1, D2, D3, D4, PD, DM, DP, DE, NC
  # The states of a mine dispatch system.
  dispatch:
    failure: Down, UD, UM, UMD
    planned: SD, SM, SMD, PM
    other: Delay, Standby, Shiftchange, OD, OS, SB, NS, ND
    running: Ready, Operating, OP, OT, PT, RD
