# Values of a kind column. Where a value holds several phrases, one inside a longer one doesn't count, a
# `sure` phrase beats a `likely` one, and then the kinds rank as they stand here: "Planned repair" is planned,
# and "Unplanned standby" is other. A `code` counts only as the whole value, or as its first word. A `vague`
# word counts last, and doesn't show a column to be the kind: any list of trades ends in "Other".

other:
  code: sb, stb, od, break, hoi, hoe, hao, htd
  vague: other, others, otro, otros, outro, outros, sonstig*, autre, autres, проч*, lain*, 其他, 기타
  sure:
    en: >-
      non repair, no repair, non breakdown, no breakdown, non failure, no machine failure, no fault, non maintenance, no material, material shortage,
      standby, stand by, idle, weather, rain, lightning, no feed, no coal, no ore, no operator, no demand, no truck*, no power, blast*,
      shift change, meal, crib, lunch, tea break, coffee break, refuel*, operational, operations, operating delay, process delay, production delay, external, holiday,
      not required, not scheduled, unscheduled time, non scheduled, upstream, downstream, changeover, setup, capital, project, modification*, improvement*
    es: falta de operador, sin operador, refrigerio, reserva, espera, clima, lluvia, operacional, operativa, colación, cambio de turno, tronadura, voladura, mejora
    pt: sem operador, refeição, chuva, ocioso, ociosa, troca de turno, melhoria
    de: bereitschaft, wetter, betrieblich*, organisatorisch*, rüsten, pause, materialmangel
    fr: attente, météo, exploitation, amélioration
    ru: обед, пересмен*, резерв*, ожидан*, погод*, организацион*, технологическ*, внешн*
    id: hujan, siaga, cuaca, istirahat
    zh: 待机, 备用, 天气, 待料
    ko: 대기, 우천
  likely: delay, production, process, demora, producción, produção

end:
  sure: >-
    end, censor*, suspen*, unfailed, not failed, no failure, survived, still running, right censored, censurad*, zensiert, censuré*, цензур*, 删失, 截尾

failure:
  code: pm01, m1, m2, cm, em, bd, b d, bm, rm, f, u, ub, um, us, uns, usm, bus, unsch, mc, mcnp, cor, corr, emer, brk, hmc, hmnp
  sure:
    en: >-
      msaus, failure, failures, failed, fail, breakdown*, break down, break fix, broke down, corrective, unplanned, un planned, not planned, non planned, unscheduled,
      un scheduled, unsched*, emergency, reactive, forced, fault, faults, malfunction*, trip, tripped
    es: >-
      falla*, fallo*, avería*, correctiv*, emergencia, imprevist*, no programad*, no planificad*, no planead*
    pt: manut corr, falha*, avaria*, corretiv*, quebra*, emergencial, não programad*, não planejad*
    de: "*störung*, ausfall*, ungeplant*, nicht geplant*, außerplanmäßig*, unplanmäßig*, korrektiv*, defekt"
    fr: panne*, défaillance*, correcti*, curati*, dépannage, non planifié*, non programmé*, imprévu*, fortuit*
    ru: авари*, отказ*, внеплан*, неплан*, не план*, незапланир*, поломк*, неисправн*
    id: rusak, kerusakan, korektif, gangguan, darurat, tidak terencana, tidak terjadwal, tak terencana, tidak direncanakan
    zh: 故障, 非计划, 计划外, 抢修, 事故, 紧急, 突发, 事后, 临时
    ko: 고장, 돌발, 긴급, 비계획, 사후
    other: guasto, awaria, arıza
  likely: >-
    repair, repairs, down, mechanical, mech, electrical, elec, hydraulic, instrument*, pneumatic, structural, electronic*, defect, damage*, broken, jam, jammed, leak*,
    reparación, mecánic*, eléctric*, elétric*,
    reparo, reparatur, instandsetzung, mechani*, elektri*, réparation, mécanique, électrique, механическ*, электрическ*, perbaikan, mekanik,
    机械, 电气, 수리, 기계, 전기

planned:
  code: pm02, pm, ppm, pdm, sm, scm, bs, sch, s, p, mp, hmp, mps, mpns, prev, insp, cal, то, ппр
  sure:
    en: planned, plan, scheduled, schedule, sched, preventive, preventative, predictive, routine, periodic, statutory
    es: programad*, planificad*, planead*, preventiv*, predictiv*
    pt: manut prev, planejad*, preditiv*
    de: geplant*, planmäßig*, vorbeugend*, präventiv*
    fr: planifié*, programmé*, préventi*, systématique
    ru: план*, запланир*, профилакт*, регламент*
    id: terencana, terjadwal, preventif, berkala, rutin
    zh: 计划, 预防, 定期, 定修
    ko: 계획, 예방, 정기
  likely: >-
    pm, maintenance, service, servicing, inspection, overhaul, shutdown, shut, lubrication, calibration, cleaning, mantenimiento, mantención,
    inspección, manutenção, inspeção, revisão, wartung*, inspektion, revision, entretien, техобслуж*, обслуживание, осмотр, perawatan,
    pemeliharaan, servis, inspeksi, 保养, 检修, 点检, 大修, 점검, 정비

# A dispatch system also logs the time when the machine works. Such a row is no stop, and must say only this.
running:
  code: >-
    running, run, operating, ready, working, productive, producing, in operation, up, uptime, effective, operating time, production time,
    hef, hora efetiva, operativo, operando, efectivo, en operación, em operação, trabalhando, produzindo, betrieb, in betrieb, en marche, работа, в работе,
    operasi, beroperasi, 运行, 가동
