# Values of a kind column. Where a value holds several phrases, one inside a longer one doesn't count, a
# `sure` phrase beats a `likely` one, and then the kinds rank as they stand here: "Planned repair" is planned,
# and "Unplanned standby" is other. A `code` counts only as the whole value, or as its first word.

other:
  code: sb, stb, od
  sure:
    en: >-
      other, standby, stand by, idle, weather, rain, lightning, no feed, no coal, no ore, no operator, no demand, no truck*, no power, blast*,
      shift change, meal, crib, lunch, break, refuel*, operational, operations, operating delay, process delay, production delay, external, holiday,
      not required, not scheduled, unscheduled time, non scheduled, upstream, downstream, changeover, setup, capital, project, modification*, improvement*
    es: otro, otros, reserva, espera, clima, lluvia, operacional, operativa, colación, cambio de turno, tronadura, voladura, mejora
    pt: outro, outros, chuva, ocioso, troca de turno, melhoria
    de: sonstig*, bereitschaft, wetter, betrieblich*, organisatorisch*, rüsten, pause, materialmangel
    fr: autre, autres, attente, météo, exploitation, amélioration
    ru: проч*, резерв*, ожидан*, погод*, организацион*, технологическ*, внешн*
    id: lain*, hujan, siaga, cuaca, istirahat
    zh: 其他, 待机, 备用, 天气, 待料
    ko: 기타, 대기, 우천
  likely: delay, production, process, demora, producción, produção

end:
  sure: >-
    end, censor*, suspen*, unfailed, not failed, no failure, survived, still running, right censored, censurad*, zensiert, censuré*, цензур*, 删失, 截尾

failure:
  code: pm01, m1, m2, cm, em, bd, b d, bm, rm, f, u, ub, um, us, uns, usm, bus, unsch, mc, mcnp, cor, corr, emer, brk
  sure:
    en: >-
      msaus, failure, failures, failed, fail, breakdown*, break down, broke down, corrective, unplanned, un planned, not planned, non planned, unscheduled,
      un scheduled, unsched*, emergency, reactive, forced, fault, faults, malfunction*, trip, tripped
    es: >-
      falla*, fallo*, avería*, correctiv*, emergencia, imprevist*, no programad*, no planificad*, no planead*
    pt: falha*, avaria*, corretiv*, quebra*, emergencial, não programad*, não planejad*
    de: "*störung*, ausfall*, ungeplant*, nicht geplant*, außerplanmäßig*, unplanmäßig*, korrektiv*, defekt"
    fr: panne*, défaillance*, correcti*, curati*, dépannage, non planifié*, non programmé*, imprévu*, fortuit*
    ru: авари*, отказ*, внеплан*, неплан*, не план*, незапланир*, поломк*, неисправн*
    id: rusak, kerusakan, korektif, gangguan, darurat, tidak terencana, tidak terjadwal, tak terencana, tidak direncanakan
    zh: 故障, 非计划, 计划外, 抢修, 事故, 紧急, 突发, 事后, 临时
    ko: 고장, 돌발, 긴급, 비계획, 사후
    other: guasto, awaria, arıza
  likely: >-
    repair, repairs, down, mechanical, mech, electrical, elec, hydraulic, instrument*, defect, reparación, mecánic*, eléctric*, elétric*,
    reparo, reparatur, instandsetzung, mechani*, elektri*, réparation, mécanique, électrique, механическ*, электрическ*, perbaikan, mekanik,
    机械, 电气, 수리, 기계, 전기

planned:
  code: pm02, pm, ppm, pdm, sm, scm, bs, sch, s, p, mp, prev, insp, cal, то, ппр
  sure:
    en: planned, plan, scheduled, schedule, sched, preventive, preventative, predictive, routine, periodic, statutory
    es: programad*, planificad*, planead*, preventiv*, predictiv*
    pt: planejad*, preditiv*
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
    operativo, operando, efectivo, en operación, em operação, trabalhando, produzindo, betrieb, in betrieb, en marche, работа, в работе,
    operasi, beroperasi, 运行, 가동
