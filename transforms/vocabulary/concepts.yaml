# The concepts that headers are made of. `headers.yaml` says which of them, together, name each role.
#
# A word under a language also stands for its inflections, its abbreviations and its part in a compound. One under
# `exact` (abbreviations, SAP's and Maximo's field names, Chinese and Korean) stands only for itself. A word may be
# under several concepts.

# Words that add nothing between others: "tiempo de reparación" is "tiempo reparación".
little:
  exact: >-
    of, the, a, an, to, from, on, at, in, for, and, or, is, has, was, new, de, del, da, do, dos, das, du, d, l, la, le, les, el, los, las, en, em, na, y, e, et,
    der, des, die, von, am, im, um, di, della, dell, al, van, het, tot, od, w, ve, dan, по, с, в, на, и, от, до, utc, gmt, local, h mm, h mm ss, hh mm, hh mm ss, mm ss, dd mm yyyy, mm dd yyyy,
    viqmel, qmel, qmih, aufk, afih, afko, caufv, iloa, 的, 여부

# What a column is about.
asset:
  en: equipment, machine, machinery, asset, apparatus
  es: equipo, máquina, activo, maquinaria
  pt: equipamento, ativo
  de: maschine, anlage, aggregat, betriebsmittel, gerät
  fr: équipement, matériel, engin, appareil
  ru: оборудование, агрегат, машина, техника, станок
  id: peralatan, alat, mesin
  tr: makine, makina, ekipman, tezgah, cihaz, varlık
  it: macchina, macchinario, impianto, apparecchiatura, attrezzatura, cespite
  nl: installatie, apparaat
  pl: maszyna, urządzenie
  exact: >-
    equip, eqpt, eqmt, eqp, eq, equi, equipmt, equnr, eqktx, assetnum, eqnum, m c, mc, mach, mchn, machn, mcn, maq, cn, plant item, plant no, plant number, fleet no, fleet number,
    设备, 設備, 机器, 机台, 설비, 장비, 기계, 호기
unit:
  en: unit
  exact: unidad, unidade, unité, ünite, unità, ug, 机组, блок, энергоблок
machine_type:
  en: >-
    conveyor, vehicle, truck, loader, excavator, shovel, drill, crane, pump, crusher, mill, elevator, escalator, lift, turbine, device, robot, press, furnace, kiln, boiler,
    compressor, generator, transformer, feeder, inverter, forklift, dozer, grader, dumper, locomotive, train, tram, aircraft, vessel, lathe, loom, extruder, mixer, filler, packer, dryer, blower
  es: correa, faja, transportador, camión, vehículo, bomba, molino, chancador, grúa, horno, prensa, caldera, compresor, placa, patente
  pt: caminhão, veículo, frota, prefixo, britador, moinho, forno, injetora
  de: förderer, fahrzeug, pumpe, kran, aufzug, kennzeichen
  fr: convoyeur, véhicule, camion, pompe, broyeur, concasseur, presse, immatriculation
  ru: объект, конвейер, самосвал, экскаватор, насос, гаражный, бортовой
  id: kendaraan, pompa, lambung, penyulang
  tr: araç, plaka, vinç, ocak, fırın, pres, değirmen, kırıcı, pompa
  it: veicolo, mezzo, targa
  nl: voertuig, kenteken
  pl: pojazd
  exact: plate, reg, rego, registration, vin, chassis, tail, inventario, patrimônio, inv, lhd, rig, bus, car, fan, fleet, wtg, loco, гар, инв, nopol, 车号, 车辆, 차량
tag:
  exact: >-
    tag, functional loc, functional location, func loc, funct location, floc, tplnr, techn platz, technischer platz, ubicación técnica, ubicac técnica, ubic técn,
    local de instalação, loc instalação, local instal, poste technique, техническое место, техместо, sede tecnica, teknik birim, functieplaats, lokalizacja funkcjonalna,
    technical object, objeto técnico, objet technique, sort field, plant id, cause location, kks, 位号, 功能位置, 기능위치
line:
  en: line, work center, work centre, workstation, cell
  exact: >-
    línea, linha, linie, band, ligne, linea, lijn, linia, hat, hattı, lini, линия, centro de trabalho, puesto de trabajo, arbeitsplatz, iş merkezi, 产线, 线体, 라인
# Words that are used of machines, and of much else.
thing: {exact: "process, proceso, processo, belt, engine, resource, item, node, object, installation, recurso, objeto, objekt, obiekt"}
place:
  en: location, area, section, station, plant, site, factory, building, zone, room, facility, address
  es: ubicación, área, planta, sector, sección, zona, lugar, estación, emplazamiento
  pt: setor, localização, localidade, fábrica, usina
  de: standort, bereich, werk, halle, gebäude
  fr: lieu, emplacement, secteur, usine, atelier, localisation, parc
  ru: участок, цех, место
  id: lokasi, stasiun
  tr: konum, bölge, tesis, lokasyon, istasyon
  it: reparto, stabilimento, ubicazione
  nl: locatie
  pl: lokalizacja, obszar, miejsce, stanowisko
  exact: loc, ort, 车间, 区域, 地点, 位置, 工位, 공장, 위치
# A number that only a database uses.
key: {exact: "object id, universal id, guid, uuid"}
serial: {exact: "serial, serie, série, seriennummer, seri, matricola, s n"}
part:
  en: subsystem, component, assembly, subassembly, part, module
  es: subsistema, componente, conjunto, parte, pieza
  pt: compartimento, peça, subconjunto
  de: baugruppe, bauteil, komponente, teilsystem, objektteil
  fr: sous système, sous ensemble, composant, organe, partie
  ru: узел, подсистема, компонент
  id: komponen, subsistem
  tr: alt sistem, parça, bileşen, modül
  it: sottosistema
  nl: onderdeel
  pl: podzespół, część
  exact: oteil, bautl, sub equipment, sub equipo, 部件, 子系统, 部位, 부위, 부품, 구성설비, 부속설비
system:
  exact: system, systems, sistema, système, система, sistem, sistemi, systeem, układ, scope, kapsam, failurecode, 系统, 계통

# What happened.
failure:
  en: failure, fail, failed, fault, breakdown, malfunction, trip, defect, damage
  es: falla, fallo, avería, daño, defecto
  pt: falha, avaria, defeito, quebra
  de: störung, stör, ausfall, fehler, schaden, defekt
  fr: panne, défaillance, défaut, anomalie
  ru: отказ, авария, аварийный, неисправность, поломка, дефект
  id: rusak, kerusakan, gangguan
  tr: arıza, hata
  it: guasto, anomalia
  nl: storing, uitval
  pl: awaria, usterka, uszkodzenie
  exact: bd, b d, malf, malfn, msaus, ausvn, auztv, ausbs, auztb, auszt, faildate, failurecode, fecod, 故障, 异常, 고장
stop:
  en: stop, stopped, stoppage, down, downtime, outage, delay, lost, loss, interruption, shutdown, offline, unavailable, unavailability, halt
  es: parada, parado, paro, detención, detenido, demora, muerto, perdido, indisponibilidad, interrupción, inoperativo, fuera de servicio, inactividad
  pt: parou, paralisação, indisponibilidade, interrupção
  de: stillstand, stopp, unterbrechung
  fr: arrêt, immobilisation, indisponibilité
  ru: простой, простоя, простоев, останов, остановка, отключение
  id: henti, berhenti, padam, hambatan
  tr: duruş, durma, kayıp, kesinti
  it: fermo, fermata
  nl: stilstand
  pl: przestój, przestoju, postój, postoju, zatrzymanie
  exact: break, dt, off, out of service, time out, date out, servis dışı, 停机, 停止, 停时, 停线, 정지, 비가동, 중단
problem:
  en: problem, symptom, issue, trouble, complaint
  exact: prob, problema, problème, probleem, síntoma, sintoma, symptôme, ocorrência, masalah, keluhan, kendala, sorun, objaw, проблема, problemcode, 现象, 问题, 현상, 증상
event:
  en: event, incident, occurrence, occurred, outcome, alarm
  exact: evento, incidente, incidencia, ocorrência, ocurrencia, suceso, ereignis, événement, событие, события, инцидент, kejadian, olay, zdarzenie, zdarzenia, 事件, 发生, 발생
repair:
  en: repair, repaired, fix, intervention, rectification
  es: reparación, intervención, atención, ejecución
  pt: reparo, conserto, atendimento, intervenção, execução
  de: reparatur, instandsetzung
  fr: réparation, dépannage
  ru: ремонт, устранение
  id: perbaikan, pengerjaan
  tr: tamir, onarım, müdahale
  it: riparazione, intervento
  nl: reparatie, herstel
  pl: naprawa
  exact: ttr, 维修, 检修, 修理, 处理, 수리
maintenance:
  en: maintenance
  es: mantenimiento, mantención
  pt: manutenção
  de: instandhaltung, wartung
  fr: entretien
  ru: обслуживание
  id: perawatan, pemeliharaan
  tr: bakım
  it: manutenzione
  nl: onderhoud
  pl: konserwacja
  exact: maint, mtto, mantto, mtce, mant, manut, pm, 维护, 정비, 보전
work:
  en: work, job, task, activity, service
  exact: >-
    trabajo, trabajos, tarea, actividad, servicio, trabalho, serviço, serviços, tarefa, atividade, arbeit, tätigkeit, travail, travaux, работ, работы, pekerjaan, aktivitas, kegiatan,
    iş, işlem, lavoro, attività, werkzaamheden, praca, pracy, prac, worktype, ilart, 作业, 작업
order:
  en: order, notification, ticket, request, work order, job card
  es: orden, aviso, solicitud, folio
  pt: ordem, nota, chamado, solicitação
  de: auftrag, meldung
  fr: ordre, avis, demande
  ru: заказ, сообщение, заявка, наряд
  id: notifikasi
  tr: iş emri, bildirim, sipariş, talep
  it: ordine, avviso, richiesta
  nl: werkorder, werkbon, melding
  pl: zlecenie, zgłoszenie, zawiadomienie
  exact: wo, ot, os, odl, notif, notifictn, qmnum, aufnr, auart, qmart, wonum, ticketid, 订单, 工单, 通知, 오더, 통지, 작업지시

# What is said of it.
number:
  exact: >-
    no, nr, nro, num, number, n, id, oid, ref, reference, record, numero, nummer, numer, numara, numarası, nomor, номер, sl, sr, seq, п п, lp, 编号, 序号, 单号, 号, 번호
code: {exact: "code, cod, código, codice, kode, kod, kodu, код, fecod, urcod, problemcode, 编码, 代码, 코드"}
name: {exact: "name, nombre, nome, nom, naam, nazwa, nama, adı, ad, ismi, наименование, название, 名称, 명"}
type:
  en: type, kind, nature
  exact: >-
    tipo, tipos, art, typ, tipe, jenis, тип, вид, tip, tipi, tür, türü, tipologia, tipología, soort, rodzaj, natureza, naturaleza, worktype, auart, qmart, ilart, 类型, 유형, 구분
category:
  en: category, class, classification, usage
  es: categoría, clase, clasificación
  pt: classe, classificação
  de: kategorie, klasse
  fr: catégorie
  ru: категория, класс
  exact: cl, cat, kategori, kategorisi, klasifikasi, sınıf, sınıfı, kategoria, 类别, 分类, 분류
group: {exact: "group, groups, grp, family, grupo, familia, gruppe, famille, groupe, группа, grup, grubu, gruppo, groep, grupa"}
trade:
  en: trade, craft, discipline, department, speciality, specialty, responsibility, agency
  exact: dept, especialidad, especialidade, disciplina, departamento, oficina, responsabilidad, spécialité, métier, gewerk, abteilung, служба, departemen, bölüm, afdeling, dział, 专业, 部门, 부서
status:
  en: status, state, condition
  exact: estado, estatus, situação, situación, statut, état, zustand, sttxt, статус, состояние, систстатус, durum, durumu, stato, stan, kondisi, 状态, 상태
description:
  en: description, title, subject, summary
  es: descripción, denominación, título, asunto
  pt: descrição, denominação
  de: beschreibung, bezeichnung, kurztext
  fr: désignation, libellé, intitulé
  ru: описание
  id: deskripsi, uraian
  tr: tanım, tanımı, açıklama
  it: descrizione
  nl: omschrijving, beschrijving
  pl: opis
  exact: desc, descr, short text, texto breve, texte court, краткий текст, qmtxt, ktext, eqktx, 描述, 短文本, 内容, 내역, 내용
remark:
  en: remark, comment, note, detail, text, message, explanation, observation, narrative, finding, what happened
  es: observación, comentario, detalle, texto, glosa, notas
  pt: observação, observações, detalhe, detalhamento
  de: bemerkung, kommentar
  fr: commentaire, remarque, texte, compte rendu
  ru: примечание, комментарий
  id: keterangan, catatan
  tr: notlar, yorum
  it: commento, annotazioni
  nl: opmerking, toelichting
  pl: uwagi, komentarz
  exact: obs, msg, ket, 备注, 说明, 비고
action:
  en: action, solution, remedy, resolution, countermeasure, done, taken, performed
  exact: >-
    acción, acciones, solución, realizado, realizada, ação, solução, executado, maßnahme, remède, выполненные, мероприятия, tindakan, solusi, aksiyon, yapılan, çözüm, azione, oplossing, działania,
    措施, 조치, 사항
cause:
  en: cause, reason, root cause, causing
  exact: >-
    causa, causas, causale, motivo, motivos, razón, ursache, grund, motif, причина, причины, penyebab, sebab, alasan, neden, nedeni, sebep, sebebi, oorzaak, reden, przyczyna, powód, urcod, 原因, 원인, 사유
mode: {exact: "mode, modo, modus, schadensbild, характер, fecod, 模式, 모드"}
# Ways of grading a failure.
priority:
  en: priority, repeat, recurring, chronic, severity, criticality, urgency, impact, risk, safety, level, grade
  exact: prioridad, prioridade, priorité, priorität, priorità, prioriteit, priorytet, prioritas, приоритет, öncelik, criticidad, criticidade, severidad, gravedad, gravité, şiddet, nivel, reincidente, repetitivo, accidentale, tekrar, 重复, 优先级, 等级
model:
  en: model, make, manufacturer, brand, supplier, vendor, parent, product, material, customer, project, direction, route, company
  exact: >-
    modelo, marca, fabricante, proveedor, fornecedor, producto, produto, cliente, empresa, hersteller, modèle, produit, fournisseur, модель, марка, merk, produk, tedarikçi, ürün, proje, sku, 型号, 产品
person:
  es: operador, operario, técnico, responsable, encargado, autor, usuario, solicitante, ejecutante, conductor
  pt: responsável, executante, manutentor, funcionário, planejador, executor, motorista, colaborador, equipe
  de: mitarbeiter, bearbeiter, melder, techniker
  fr: intervenant, technicien, demandeur, opérateur
  ru: исполнитель, ответственный, мастер, фио
  id: teknisi, pelaksana, petugas, pelapor, eksekutor, regu
  tr: personel, sorumlu, teknisyen
  it: operatore, manutentore
  nl: monteur
  pl: pracownik, zgłaszający
  # In English a stem would make "reported" a reporter.
  exact: >-
    operator, technician, owner, planner, supervisor, employee, person, user, author, engineer, crew, team, responsible, requester, reporter, fitter, mechanic, assigned, staff, driver,
    by, por, par, oleh, pic, 人, 人员, 담당자, 작업자
shift: {exact: "shift, turno, turn, schicht, poste, équipe, смена, смены, vardiya, ploeg, zmiana, guardia, 班次, 근무조"}
flag: {exact: "flag, active, indicator, required, y n, yes no"}

# Time.
date:
  en: date, datetime, timestamp, when
  exact: >-
    dt, on, day, fecha, fec, día, data, datum, tag, jour, horodatage, quand, дата, день, tanggal, tgl, tarih, tarihi, giorno, dag, dzień, faildate, qmdat, erdat, qmdab, aedat,
    日期, 일자, 날짜, 일시, 일
time:
  en: time, downtime
  exact: >-
    tm, at, tiempo, tiempos, tempo, horario, zeit, uhr, uhrzeit, temps, время, времени, waktu, pukul, zaman, zamanı, orario, tijd, tijdstip, czas, auztv, auztb, mzeit, erzeit, qmzab,
    geuzi, gsuzi, gsuzp, gluzp, strur, ltrur, 时间, 時間, 时刻, 시간, 시각
duration:
  en: duration, elapsed, length
  es: duración
  pt: duração
  de: dauer
  fr: durée
  ru: длительность, продолжительность
  id: durasi, lama
  tr: süre, süresi
  it: durata
  nl: duur
  pl: trwania
  exact: dur, ttr, auszt, estdur, 时长, 持续, 历时, 停时, 소요
total: {exact: "total, totals, tot, totale, totales, totais, totaal, gesamt, summe, suma, sum, net, toplam, razem, итого, всего, общая, общее, 总, 合计, 총"}
start:
  en: start, begin, began, commence, since, beginning
  es: inicio, inicial, comienzo, arranque, partida, ingreso
  de: beginn, anfang
  fr: début, démarrage
  ru: начало, пуск, запуск
  id: mulai, awal
  tr: başlangıç, başlama
  it: inizio
  nl: aanvang
  pl: początek, rozpoczęcie
  exact: >-
    from, strt, ini, inic, desde, entrada, von, с, от, dari, van, od, dalle, time on, time in, date in, ausvn, auztv, gstri, gsuzi, gstrp, gsuzp, gstrs, strmn, strur, actstart, schedstart, targstartdate,
    开始, 起始, 开机, 启动, 시작, 가동
end:
  en: end, ended, ending, finish, until, close, closed, closure, complete, completion, fixed, repaired, resolved, rectified, cleared, done
  es: final, finalización, término, terminación, hasta, cierre, salida
  pt: conclusão, encerramento, fechamento, saída, finalização
  de: ende, abschluss, behoben, fertig
  fr: clôture, terminée
  ru: окончание, конец, конца, завершение, устранения, закрытие
  id: selesai, akhir, sampai
  tr: bitiş, kapanış, bitirme
  it: chiusura
  nl: einde, eind, gereed
  pl: koniec, końca, zakończenie, usunięcia
  exact: >-
    to, till, fin, fim, fine, até, bis, tot, do, alle, по, до, s d, jusqu, compl, teco, ausbs, auztb, gltri, getri, geuzi, gltrp, gluzp, gltrs, ltrmn, ltrur, qmdab, qmzab, idat 2, actfinish, schedfinish,
    targcompdate, 结束, 完成, 修复, 完工, 截止, 终止, 종료, 완료
# The machine is fit to work again.
restored:
  en: restart, resume, restore, restoration, return, release, ready, handover, revival, recovery
  es: reinicio, entrega, restablecimiento, reposición, normalización, puesta en marcha
  pt: retorno, liberação, voltou
  de: wiederanlauf
  fr: reprise, redémarrage, remise en service
  ru: восстановление, включение
  it: ripristino, ripartenza
  exact: back, ok, on road, put on road, rfu, handed over, in service, nyala, servise veriliş, 恢复, 복구, 재가동
up: {exact: "up, uptime, online"}
actual: {exact: "act, actual, actuals, real, reales, reais, réel, réelle, réels, ist, факт, фактическое, фактическая, aktual, gerçekleşen, fiili, effettivo, effettiva, werkelijk, werkelijke, gstri, gsuzi, gltri, getri, geuzi, actstart, actfinish, gksti, acttotalcost, 实际, 실제, 실적"}
reported:
  en: report, notified, raised, requested, logged, opened, open, call, received, detected
  es: reporte, apertura, recepción, notificación, detección
  pt: abertura, recebimento, emissão
  de: gemeldet
  fr: déclaration, appel, signalement
  exact: inform, informed, rapport, lapor, laporan, açılış, segnalazione, gemeld, qmdat, mzeit, 报修, 报告, 접수
closed:
  en: close, closed, closure, complete, completion
  exact: compl, teco, qmdab, qmzab, idat 2, cierre, conclusão, encerramento, fechamento, abschluss, clôture, закрытия, закрытие, kapanış, chiusura, zamknięcia, 关闭
created:
  en: create, created, creation, entered, entry, posting, registered, submitted
  es: creado, creación, registro
  pt: criado, criação, cadastro, lançamento
  de: angelegt, erfasst, erstellt
  fr: créé, saisie
  ru: создан, создания, регистрации
  exact: dibuat, oluşturma, kayıt, creazione, aangemaakt, utworzenia, erdat, erzeit, erfzeit, 创建, 录入, 생성, 등록
planned:
  en: plan, planned, schedule, scheduled, estimate, expected, forecast, target, due, promised, deadline, required, requested, basic, standard, normal, budget, remaining, limit, allowed, design
  es: programado, programación, previsto, previsión, planificado, planeado, estimado, deseado, extrema, objetivo, vencimiento, presupuesto
  pt: planejado, previsão, desejado, prazo, meta
  de: geplant, soll, voraussichtlich, gewünscht, eck
  fr: prévu, planifié, souhaité, théorique
  ru: план, плановый, ожидаемый, базисный, норма
  id: rencana, estimasi
  tr: planlanan, planlı, tahmini, hedef
  it: pianificato, programmato
  nl: gepland
  pl: planowany
  exact: >-
    est, eta, etr, sla, std, plnd, sched, sch, targ, bas, bsc, req, gew, extr, base, prev, gstrp, gsuzp, gltrp, gluzp, gstrs, gltrs, strmn, strur, ltrmn, ltrur, schedstart, schedfinish, targstartdate,
    targcompdate, estdur, 计划, 预计, 계획, 예정
unplanned:
  exact: >-
    unplanned, unscheduled, unsched, unsch, forced, corrective, cm, corr, correctivo, correctiva, corretiva, no programada, no programado, não programada, ungeplant, curatif, plansız, внеплановый, 非计划
waiting:
  en: response, wait, waiting, travel, arrival, acknowledge, accepted, reaction, assigned, dispatch, gap, attended, attend
  exact: espera, respuesta, resposta, llegada, chegada, attente, prise en compte, prises en compte, réaction, reaktion, warte, ожидания, respon, tunggu, bekleme, attesa, risposta, ter plaatse, on site, reakcji, 响应, 等待, 대기
# Dates that are no part of a stop.
aside:
  en: change, modified, update, edit, print, export, extract, approved, purchase, warranty, depreciation, manufactured, commission, next, last, previous, birth, invoice, acquisition, valid, expiry, delivery, period, week
  es: modificado, actualización, compra, garantía, próximo, último, semana, periodo
  pt: alteração, atualização, referência
  de: geändert, änderung, bezug
  fr: achat, amortissement, garantie, mise en service, semaine
  ru: изменения, изменено
  exact: modific, aedat, aezeit, statusdate, bezdt, bezur, addat, start up date, shift start, shift end, 修改, 更改, 변경, 수정
year: {exact: "year, yr, yyyy, año, anio, ano, jahr, année, год, tahun, yıl, anno, jaar, rok, 年, 年份, 년, 연도, 년도"}
month: {exact: "month, mon, mth, mm, mes, monat, mois, месяц, bulan, ay, mese, maand, miesiąc, 月, 月份, 월"}
day: {exact: "day, dd, día, tag, jour, день, число, hari, tanggal, tgl, date, gün, giorno, dag, dzień, 日, 일"}

# Figures that are not downtime.
cost:
  en: cost
  exact: >-
    costo, costos, coste, costes, cst, custo, custos, kosten, coût, coûts, стоимость, затраты, biaya, maliyet, maliyeti, costi, koszt, koszty, gksti, acttotalcost, actlabcost, actmatcost, actservcost,
    acttoolcost, summe ist, total real, 费用, 成本, 비용, 수리비
amount: {exact: "amount, spend, importe, monto, valor, betrag, montant, сумма, tutar, importo, bedrag, kwota, 金额, 금액"}
supplies:
  exact: >-
    material, materials, materiales, parts, part, spares, tool, contractor, service, repuestos, peças, malzeme, actmatcost, actservcost, acttoolcost
labour:
  en: labour, labor, manhours, manpower, wrench, worked
  exact: >-
    man, hh, hombre, homem, mano de obra, mão de obra, actual work, actual hours, work hours, ismnw, actlabhrs, actlabcost, arbeitszeit, istarbeit, lohn, main d oeuvre, pointées, трудозатраты, işçilik,
    manodopera, roboczogodziny, 工时, 공수
running:
  en: operating, run, running, runtime, available, availability, production, productive, working, cycle, idle, standby, setup
  exact: prod, operación, operativas, trabajadas, producción, disponibilidad, disponible, operação, trabalhadas, produção, disponibilidade, betrieb, fonctionnement, marche, operasi, çalışma, 运行, 생산
mean:
  en: mean, average, cumulative, accumulated, maximum, since last
  exact: mttr, mtbf, mdt, avg, cum, max, promedio, media, medio, acumulado, moyenne, sum of, count of, 平均, 累计
measure:
  en: percent, percentage, ratio, rate, revenue, sales, price, saving, output, tonnes, tons, weight, speed, temperature, pressure, capacity, energy, derate, reduction, distance, mileage, kilometre, kilometer, units, customers, lost production
  exact: value, uom, oee, population, fuel, odómetro, per, pct, mw, mwh, kw, kwh, kg, km, kms, tn, ton, mt, pcs, toneladas, porcentaje, kilometraje, kilometresi, quilometragem, odometer, peso, centre, center, ctr, cntr, centro, element, 中心, 센터
count:
  en: count, quantity, frequency, times
  exact: qty, freq, cantidad, cant, frecuencia, quantidade, qtd, qtde, anzahl, quantité, nb, количество, jumlah, adet, sayısı, quantità, aantal, ilość, liczba, 数量, 次数, 수량

# Lives, ages and gaps.
installed:
  en: install, installed, installation, fitted, mounted, commissioned
  exact: >-
    fit date, put on, instalado, instalación, instalação, montaje, montagem, einbau, eingebaut, pose, montage, установки, установка, установлен, монтаж, монтажа, pasang, pemasangan, montaj, installazione, montażu,
    安装, 설치, 장착
removed:
  en: removed, removal, replaced, scrapped, changeout
  exact: >-
    taken off, retirado, retiro, retirada, remoção, desmontaje, desmontagem, ausbau, ausgebaut, dépose, démontage, снятия, снят, демонтаж, демонтажа, замены, замена, lepas, pelepasan, sökme, rimozione,
    demontażu, 拆除, 拆下, 更换, 철거, 탈거, 교체
fitted_on: {exact: "date on, date in, on date, in service"}
taken_off: {exact: "date off, date out, off date, out of service"}
last_good:
  exact: >-
    last good, last ok, last sound, last passed, last seen good, last seen ok, last seen sound, last known good, last inspected ok, last inspection ok, last good inspection, last checked ok, last clear inspection,
    última inspección ok, última inspeção ok, letzte prüfung ok, dernier contrôle ok
life:
  exact: >-
    life, lives, lifetime, service life, life achieved, time to failure, ttf, hours at removal, hours to failure, age at failure, vida, vida útil, lebensdauer, standzeit, durée de vie, срок службы, ресурс,
    umur, umur pakai, ömür, levensduur, żywotność, 寿命, 수명
meter:
  exact: >-
    age, hour meter, hours meter, meter, meter reading, smu, smr, hmr, engine hours, cumulative hours, cumulative time, horómetro, horímetro, contador, betriebsstunden, zählerstand, compteur,
    моточасы, наработка, contaore, urenteller, motogodziny, 累计运行时间, 누적가동시간
# "HM" is an hour meter in Indonesia, and hours of maintenance in Brazil.
maybe_meter: {exact: hm}
between:
  exact: >-
    tbf, between, time between failures, time between failure, hours between failures, gap, interarrival, entre, tiempo entre fallas, tempo entre falhas, tef, temps de bon fonctionnement,
    наработка на отказ, наработка между отказами, 故障间隔, 고장간격
