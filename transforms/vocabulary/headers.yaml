# Column headers. SAP's labels and technical names are under `sap`, and Maximo's under `maximo`.
#
# A role's `best` headers beat its `good` ones, and those its `weak` ones. A header that only contains a
# best or good phrase counts for less, and for nothing if it also holds one of the role's `never` words.

# Words that don't change what a header means: "Equipment No." is "Equipment".
fillers: >-
  no, nr, nro, num, number, n, id, code, cod, tag, name, of, the, de, del, da, do, du, d, l, la, der, des, numero, nummer,
  código, nombre, nome, nom, номер, код, наименование, название, kode, nama, nomor, 编号, 编码, 名称, 代码, 번호, 코드, 명,
  viqmel, qmel, qmih, aufk, afih, afko, caufv, iloa

roles:
  id:
    best:
      sap: notification, notifictn, qmnum, meldung, aviso, nota, avis, сообщение, notifikasi, 通知单, 통지
      maximo: wonum, work order, ticketid
      en: wo, workorder, event id, event no, event number, record id, incident id, incident no, delay id, ticket, job no, job number
      orders: order, aufnr, auftrag, orden, ordem, ordre, заказ, 订单, 오더
    good:
      other: >-
        ot, os, orden de trabajo, ordem de serviço, ordre de travail, arbeitsauftrag, заявка, наряд, 工单, 工单号, 작업지시,
        work request, request, service request, job card
    weak: id, record, ref, reference
    never: "*"

  asset:
    best:
      sap: equipment, equnr, equi, equipmt
      maximo: assetnum, asset, eqnum
      en: machine, equip, eqpt, eqmt, eqp, eq, plant item, plant no, plant number, fleet no, fleet number, unit no, unit id, unit number, m c, mc
      es: equipo, máquina, activo
      pt: equipamento, ativo
      de: maschine, anlage, aggregat, betriebsmittel, gerät
      fr: équipement, matériel, engin
      ru: оборудование, оборудования, единица оборудования, ед оборудования, агрегат, машина, техника, станок
      id: peralatan, alat, mesin, no unit, kode unit, nomor unit, code unit, cn unit, cn
      zh: 设备, 設備, 机器, 机台, 设备位号
      ko: 설비, 대표설비, 주설비, 장비, 기계, 호기
      other: macchina, impianto, maszyna, urządzenie, makine, ekipman
    good:
      sap: >-
        functional loc, functional location, func loc, funct location, funcloc, floc, floc affected, denominação do objeto técnico, tplnr, techn platz, technischer platz,
        ubicación técnica, ubicac técnica, ubic técn, local de instalação, loc instalação, local instal, poste technique,
        техническое место, техместо, 功能位置, 기능위치, technical object, sort field, eqktx, description of technical object
      en: >-
        unit, conveyor, vehicle, truck, loader, lhd, excavator, shovel, drill, rig, crane, pump, crusher, mill, elevator,
        lift, turbine, device, plant id, cause location, tag, tag no, tag number, equipment description, asset description, machine description
      other: >-
        unidad, unidade, correa, faja, transportador, camión, caminhão, frota, förderer, fahrzeug, convoyeur, véhicule,
        объект, конвейер, самосвал, гаражный номер, гар, инв, nomor lambung, no lambung, 车号, 机组
    weak: >-
      location, line, belt, engine, system, plant, item, area, section, station, node, work center, línea, linha, linie, band, ligne,
      installation, линия, участок, lokasi, 产线, 라인
    never: >-
      type, class, category, group, model, make, status, state, hours, hrs, time, date, cost, price, down*, criticality, owner, operator,
      meter, age, count, fail*, fault, part, component, measure, dur*, up, tipo, clase, modelo, estado, typ, art, тип, вид,
      модель, состояние, jenis, 类型, 型号, 状态, 故障, 유형, 구분, 고장, business, currency, manufacturer, parent

  # What holds machines, and may each have one of the same name.
  asset_group:
    best: line, plant, site, factory, línea, planta, linha, linie, werk, ligne, usine, линия, цех, 产线, 车间, 라인, 공장
    never: "*"

  subsystem:
    best:
      en: subsystem, sub system, component, assembly, sub assembly, failed component, failed part, component group, major component
      sap: object part, obj part, obj part code text, oteil, bautl, objektteil, parte objeto, partie d'objet
      es: subsistema, componente, conjunto
      de: baugruppe, bauteil, komponente, teilsystem
      fr: sous système, sous ensemble, composant, organe
      ru: узел, подсистема, компонент
      id: komponen, subsistem
      zh: 部件, 子系统, 故障部位, 部位
      ko: 부위, 고장부위, 부품, 구성설비, 부속설비
    good: system, sistema, système, система, sistem, 系统, 계통, object part code, failure class, failurecode
    never: status, statut, estado, статус, 状态, cost, hours, time, date, serial, life, qty, quantity, condition, source, id, no, number

  mode:
    best:
      en: failure mode, fault mode, mode of failure, problem code, problemcode, damage, fault code, failure code, mode
      sap: fecod, schadensbild, damage code text, prob code text
      other: >-
        modo de falla, modo de fallo, modo de falha, fehlerart, ausfallart, mode de défaillance, вид отказа, характер отказа,
        mode kegagalan, 故障模式, 失效模式, 고장모드
    good:
      en: >-
        cause, damage code, root cause, failure cause, cause code, reason, reason code, delay reason, downtime reason, delay code,
        failure type, fault type, type of failure, type of fault, breakdown type, type of breakdown, type of b d, removal reason, urcod
      other: >-
        causa, motivo, razón, tipo de falla, tipo de falha, ursache, grund, störgrund, störungsursache, motif, type de panne,
        причина, penyebab, jenis kerusakan, 原因, 故障原因, 停机原因, 故障类型, 원인, 고장원인, 고장유형, 사유
    never: date, time, hours, cost, group, grp, by, location

  kind:
    best:
      sap: >-
        order type, notification type, notifictn type, notif type, auart, qmart, pm type, auftragsart, meldungsart, clase de orden,
        clase de aviso, cl orden, tipo de ordem, tipo de nota, type d'ordre, type d'avis, вид заказа, вид сообщения, 订单类型, 通知类型, 오더유형
      maximo: worktype, work type, wo type, work order type
      en: >-
        kind, maintenance type, maint type, type of maintenance, type of maint, type of work, job type, delay type, downtime type, stop type,
        stoppage type, event type, outage type, planned unplanned, unplanned planned, scheduled unscheduled, sched unsched, sch unsch, pm cm, pm bd,
        bd type, b d type, status bd, status b d, bd status, down type, time category, time usage
      es: tipo de mantenimiento, tipo de mtto, tipo de mantto, tipo de paro, tipo mantenimiento, tipo de mantención, tipo de parada, tipo de detención, tipo de ot, tipo de trabajo
      pt: tipo de manutenção, tipo manutenção, tipo de os, tipo de serviço
      de: instandhaltungsart, stillstandsart, wartungsart
      fr: type de maintenance, type d'arrêt, type d'intervention, nature de l'arrêt
      ru: вид простоя, тип простоя, вид ремонта, тип ремонта, вид работ, категория простоя
      id: jenis perawatan, jenis pekerjaan, jenis downtime, tipe downtime, jenis pemeliharaan
      zh: 停机类型, 维修类型, 工单类型, 检修类型, 停机类别, 维修类别
      ko: 정비유형, 작업유형, 정비구분, 작업구분, 정지구분, 정지유형, 보전구분
    good: type, tipo, art, typ, nature, тип, вид, jenis, tipe, 类型, 유형, 구분
    # A weak header is the kind only if the column's values are known kinds.
    weak: >-
      category, class, classification, event, status, state, reason, outcome, activity, ilart, maint activ type, categoría, clase,
      estado, kategorie, catégorie, état, категория, статус, состояние, kategori, 类别, 状态, 분류, 상태
    never: equipment, machine, asset, unit, plant, material, equipo, equipamento, оборудования, 设备, 설비

  status:
    best: >-
      status, wo status, work order status, order status, system status, sys status, user status, sttxt, estado, estatus,
      status del sistema, status sistema, situação, systemstatus, statut, statut système, статус, систстатус, 状态, 상태
    never: "*"

  text:
    best:
      sap: short text, shorttext, qmtxt, ktext, kurztext, texto breve, texte court, краткий текст, 短文本
      en: >-
        description, desc, descr, fault description, failure description, problem description, work description,
        delay description, description of fault, nature of problem, nature of fault, nature of breakdown, breakdown details, problem, fault, defect, symptom
      es: descripción, descripción de la falla, falla, avería, problema
      pt: descrição, descrição da falha, falha, defeito, ocorrência
      de: beschreibung, störungsbeschreibung, fehlerbeschreibung, fehler, störung
      fr: désignation, libellé, panne, défaut, anomalie
      ru: описание, неисправность, описание неисправности
      id: deskripsi, uraian, kerusakan, masalah, trouble, gangguan
      zh: 描述, 故障描述, 故障现象, 故障内容
      ko: 고장내용, 내역, 내용, 현상, 고장현상, 증상
      other: descrizione, opis
    good:
      en: text, remark, remarks, comment, comments, note, notes, details, detail, summary, subject, subjects, message, explanation, issue, failure, observation, observations, narrative, what happened
      other: >-
        observación, observaciones, comentario, comentarios, detalle, observação, observações, obs, bemerkung, bemerkungen,
        kommentar, commentaire, commentaires, remarque, remarques, примечание, комментарий, keterangan, catatan, 备注, 说明, 비고
    weak: >-
      action, action taken, work done, work performed, corrective action, repair, activity, long text, trabajo realizado, acción, ação,
      maßnahme, travaux, выполненные работы, tindakan, perbaikan, 处理措施, 维修内容, 조치내용, 조치사항, 작업내용
    never: >-
      equipment, asset, machine, location, loc, object, priority, status, type, class, code, center, plant, date, time, by, no, number,
      equipo, equipamento, ubicación, objeto, оборудования, 设备, 설비

  cost:
    best:
      sap: >-
        total act costs, total actual costs, totalcosts act, tot act costs, actual costs, act costs, gksti, gesamtkosten ist, istkosten,
        summe ist, costes totales reales, cst tot reales, custos totais reais, total real, coûts réels
      maximo: acttotalcost, actual total cost, total actual cost
      en: total cost, total costs, actual cost
      other: costo total, coste total, custo total, gesamtkosten, coût total, общая стоимость, total biaya, 总费用, 총비용
    good: >-
      cost, costs, repair cost, maintenance cost, costo, costos, coste, costes, custo, custos, kosten, coût, coûts, стоимость, затраты,
      biaya, 费用, 成本, 비용, 수리비
    weak: amount, spend, value, importe, monto, valor, betrag, montant, сумма, 金额, 금액
    never: >-
      center, centre, ctr, cntr, centro, code, element, type, est, estimate*, plan, planned, plnd, budget*, per, rate, unit, lost, loss,
      revenue, price, saving*, downtime, previsto, estimado, planificado, geplant, prévu, план*, 计划, 中心, 계획, 센터

  # Parts of a cost, added up where there is no total.
  cost_part:
    best: >-
      actlabcost, actmatcost, actservcost, acttoolcost, labour cost, labor cost, material cost, materials cost, parts cost, part cost, spares cost,
      service cost, tool cost, contractor cost, actual labor cost, actual labour cost, actual material cost, actual service cost,
      actual tool cost, costo mano de obra, costo repuestos, costo materiales, custo mão de obra, custo material, materialkosten, lohnkosten
    never: "*"

  duration:
    best:
      sap: >-
        breakdown dur, breakdown duration, auszt, ausfalldauer, duración parada, duración de parada, duração parada, duração da parada,
        durée panne, durée de la panne
      en: >-
        downtime, down time, total downtime, total down time, total delay, dt, delay, lost, lost time, time lost, down, bd, b d, outage, stoppage,
        lost production time, lost production hours, lost production hrs, lost production minutes,
        breakdown hours, breakdown hrs, bd hours, bd hrs, b d hrs, b d hours, stop duration, total bd, hours stopped
      es: tiempo de parada, tiempo parado, tiempo muerto, horas de parada, horas paradas, tiempo de detención, horas detención, tiempo fuera de servicio
      pt: tempo de parada, tempo parado, horas paradas
      de: ausfallzeit, stillstandszeit, stillstand, stillstandsdauer, störzeit, stördauer, störungsdauer
      fr: temps d'arrêt, durée d'arrêt, durée de l'arrêt, durée arrêt, immobilisation
      ru: простой, время простоя, длительность простоя, продолжительность простоя
      id: waktu henti, lama kerusakan, lama breakdown, lama berhenti, lama gangguan
      zh: 停机时长, 停机时间, 故障时长, 停时
      ko: 정지시간, 고장시간, 비가동시간, 중단시간
    good:
      en: duration, dur, ttr, repair time, repair hours, time to repair, elapsed, total time, total hours, total hrs, total minutes
      other: >-
        duración, tiempo de reparación, duração, tempo de reparo, dauer, reparaturzeit, durée, temps de réparation, длительность,
        продолжительность, время ремонта, durasi, lama, lama perbaikan, total jam, 时长, 持续时间, 维修时长, 历时, 소요시간, 수리시간, durata, süre, duur
    weak: >-
      hours, hrs, h, minutes, mins, min, seconds, days, time, horas, minutos, tiempo, tempo, stunden, std, minuten, heures, temps, часы, часов, минуты,
      jam, menit, 小时, 分钟, 시간, 분, stop time, breakdown time, total
    never: >-
      est, estimate*, plan, planned, plnd, sched*, target, normal, standard, remaining, labo*, man, work, wrench, crew, cumul*, meter, operating,
      run*, available, shift, cost, costs, code, type, reason, category, id, no, between, response, wait*, travel, since, mttr, mtbf, start,
      revenue, sales, units, output, qty, quantity, lost production,
      end, date, sum of, count of, average, unit, tons, tonnes, hombre, homem, estimad*, previst*, costo, custo, kosten, geplant, prévu*, план*, 计划, 工时, 계획, 공수

  # Hours of work, which are not hours of downtime. They are never used; the report says so.
  labour:
    best: >-
      actlabhrs, actual labor hours, actual labour hours, labor hours, labour hours, labor hrs, labour hrs, man hours, manhours,
      actual work, ismnw, actual hours, work hours, hours worked, horas hombre, hh, homem hora, arbeitszeit, istarbeit, трудозатраты, 工时, 공수
    never: "*"

  installed:
    best: >-
      installed, install*, fitted, fit date, put on, mounted, commissioned, instalado, instalación, instalação,
      montaje, montagem, einbau*, eingebaut, pose, montage, установ*, монтаж*, pasang, pemasangan, 安装, 설치, 장착
    weak: date on, date in, on date, in service
  removed:
    best: >-
      removed, removal, replaced, scrapped, taken off, change out, changeout, retirado, retiro, retirada, remoção,
      desmontaje, desmontagem, ausbau*, ausgebaut, dépose, démontage, снят*, демонтаж*, замен*, lepas, pelepasan, 拆除, 拆下, 更换, 철거, 탈거, 교체
    weak: date off, date out, off date, out of service
  life:
    best: >-
      life, lifetime, service life, life achieved, time to failure, ttf, hours at removal, hours to failure, age at failure, vida, vida útil,
      lebensdauer, standzeit, durée de vie, срок службы, ресурс, umur, umur pakai, 寿命, 수명
    never: expected, target, design, remaining, budget, percent
  age:
    best: >-
      age, hour meter, hourmeter, hours meter, meter, meter reading, smu, smr, hm, hmr, engine hours, machine hours, cumulative hours,
      cumulative time, horómetro, horímetro, betriebsstunden, zählerstand, compteur, моточасы, наработка, 累计运行时间, 누적가동시간
    never: date, type
  tbf:
    best: >-
      tbf, time between failures, time between failure, hours between failures, gap, interarrival, tiempo entre fallas, tempo entre falhas,
      tef, temps de bon fonctionnement, наработка на отказ, наработка между отказами, 故障间隔, 고장간격
    never: cumul*, mean
  count:
    best: count, quantity, qty, frequency, freq, cantidad, quantidade, anzahl, quantité, количество, jumlah, 数量, 수량
    never: "*"

  year: {best: "year, yr, yyyy, año, ano, jahr, année, год, tahun, 年, 年份, 년, 연도, 년도", never: "*"}
  month: {best: "month, mon, mth, mm, mes, monat, mois, месяц, bulan, 月, 月份, 월", never: "*"}
  day: {best: "day, dd, día, tag, jour, день, число, hari, tanggal, tgl, date, 日, 일", never: "*"}

# Headers of dates and times are read word by word.
times:
  # An end word outranks a start word, and that a stop word: "Stop end" is an end, "Stop start" a start.
  end:
    sap: ausbs, auztb, gltri, getri, geuzi, gltrp, gluzp, gltrs, ltrmn, ltrur, qmdab, qmzab, idat 2
    maximo: actfinish, schedfinish, targcompdate
    en: >-
      end, ended, ending, endtime, enddate, finish*, fin, to, until, till, close, closed, closure, complet*, compl, restart*, re start, resum*, restor*, up,
      uptime, fixed, repaired, resolved, rectified, cleared, return*, back, released, ready, rfu, handover, handed over, in service, teco, done, on line, online, time on
    es: final, finalización, término, hasta, cierre, reinicio, entrega, puesta en marcha
    pt: fim, até, conclusão, encerramento, fechamento, retorno, liberação
    de: "*ende, endzeit, enddatum, endtermin, bis, abschluss*, behoben, fertig*, wiederanlauf"
    fr: clôture, reprise, redémarrage, remise en service, jusqu*
    ru: оконч*, конец, конца, заверш*, устран*, восстанов*, закрыт*, по, до
    id: selesai, akhir, sampai, s d
    zh: 结束, 完成, 恢复, 修复, 完工, 截止, 终止
    ko: 종료, 완료, 복구, 재가동
    other: fine, koniec, bitiş, einde, voltou
  start:
    sap: ausvn, auztv, gstri, gsuzi, gstrp, gsuzp, gstrs, strmn, strur
    maximo: actstart, schedstart, targstartdate
    en: start*, strt, begin*, began, from, since, commenced, time in, date in
    other: >-
      inicio, inicial, inic, desde, comienzo, arranque, partida, *beginn, anfang*, von, *start, eckstart*, début, démarrage, начал*, с, от, пуск*,
      запуск*, mulai, awal, dari, 开始, 起始, 开机, 启动, 시작, 가동, inizio, początek, başlangıç, başlama
  # The machine stops. That begins a delay, but ends the work where the other column says "start".
  stop:
    en: stop, stopped, stoptime, time out, date out
    other: parada, parou, paro, detención, stopp, arrêt, останов*, berhenti, 停机, 停止, 정지
  # What the time is of, from the most telling to the least.
  failure:
    sap: malf*, ausvn, auztv, ausbs, auztb
    maximo: faildate
    en: fail*, fault, breakdown, bd, b d, down, downtime, outage, delay, stoppage, trip*, occur*, incident, event, out of service, off, offline, prob, problem
    other: >-
      avería, falla, fallo, avaria, falha, ocorrência, störung*, stör*, ausfall*, stillstand*, panne, défaillance, отказ*, простоя, авари*,
      неисправн*, rusak, kerusakan, gangguan, 故障, 发生, 고장, 발생
  actual: act, actual, actstart, actfinish, gstri, gsuzi, gltri, getri, geuzi, real, ist, iststart*, istende, réel*, факт*, aktual, 实际, 실제, 실적
  reported: >-
    report*, notif*, qmdat, mzeit, raised, request, requested, logged, opened, open, call*, received, aviso, nota, reporte, solicitud, abertura, apertura,
    meldung*, gemeldet, avis, demande, сообщения, заявки, lapor*, 报修, 报告, 通知, 접수, 통지
  closed: >-
    close, closed, closure, complet*, compl, teco, qmdab, qmzab, idat 2, cierre, conclusão, encerramento, fechamento, abschluss*, clôture, закрыт*
  created: creat*, entered, entry, erdat, erzeit, erfzeit, cread*, creación, criad*, criação, angelegt, erfasst, créé, création, создан*, dibuat, 创建, 录入, 생성, 등록
  # A planned end is never the end. A planned start serves only where there is no other date.
  planned:
    sap: bas, basic, bsc, req, required, gstrp, gsuzp, gltrp, gluzp, gstrs, gltrs, strmn, strur, ltrmn, ltrur, eck*, gew, gewünscht*, extrem*, extr, base, desead*, desejad*, souhait*, базис*
    maximo: targ*, sched*
    en: plan, planned, est, estimate*, expect*, forecast, due, eta, etr, promised, deadline
    other: program*, previs*, planific*, planej*, estimad*, geplant*, soll*, voraussichtl*, prévu*, план*, ожид*, rencana, estimasi, 计划, 预计, 계획, 예정
  never: >-
    chang*, modif*, updat*, aedat, aezeit, statusdate, status, reference, ref, bezdt, bezur, addat, print*, export*, extract*, approv*, release, install*,
    purchas*, warranty, manufactur*, commission*, next, last, previous, birth, invoice*, posting, week, month, period, shift start, shift end, meter, hm, smu, km, horómetro, horímetro, acqui*, valid, start up date,
    geändert, änderung*, bezug*, referencia, referência, измен*, 修改, 更改, 변경, 수정
  shift: shift, turno, schicht, poste, équipe, смена, смены, 班次, 근무조
  date: date, dates, datetime, timestamp, dt, day, on, when, fecha, día, data, *datum, tag, jour, дата, день, tanggal, tgl, 日期, 일자, 날짜, 일시, 일
  clock: time, at, t, tm, hour, hr, hora, horario, *zeit, uhr, heure, время, час, jam, waktu, pukul, 时间, 时刻, 시간, 시각

# Headers that mark the header row of an asset list, or of a file of utilisation or meter readings.
side_table: asset, equipment, machine, class, in service, out of service, year, month, coefficient, utilisation, date, hours
