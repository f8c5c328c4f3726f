# Real registers in public GitHub repositories, for `reading.py`. No file is kept here, and no owner is named:
# search GitHub for the commit. The ranges under `truth` are model-labelled, from each file's rows and its
# repository's notes, and were written down before Wearline first read the file. `first_try` is the verdict of
# that reading; the rules were mended after each batch.
- name: fish-farm-notifications
  batch: 1
  first_try: asked
  about: Chilean fish-farm SAP notifications with site codes; the repository's README counts Z2 as breakdowns
    and Z1 as planned. 750 Z2 rows, 719-737 merged, 41,990 h of recorded stoppage (40,446 merged). Malfunction
    start to end (87,439 h) is not stoppage. A refusal naming kinds is also right.
  repo: '*/dashboard-confiabilidad-equipos'
  commit: 507d90ba7ec18d28dba4cf23213e5cac3eac7f84
  files: [datos/EXPORT - 2026-08-21T154706.073.xlsx]
  truth:
    failures: [700, 760]
    downtime_h: [40000, 42100]
    assets: [540, 550]
- name: bakery-downtime
  batch: 1
  first_try: asked
  about: US bakery line stops in a 6-sheet workbook that also holds a test-data sheet; Mech. is 929 rows (816
    equipment-days), 358 h. 62 equipment names, 105 counted by line.
  repo: '*/LIMBLE_API'
  commit: b33605779790054bd79ce2c49f2b09e41356689d
  files: [Downtime.xlsx]
  truth:
    failures: [810, 960]
    downtime_h: [350, 372]
    assets: [60, 105]
- name: subway-lifts
  batch: 1
  first_try: doubted
  about: New York subway lift outages scraped from the operator's status page, 4,359 rows; Repair is 975 rows,
    10,019 h; with Under Investigation 2,889 rows, 20,372 h. The end is first_missed, not the estimate.
  repo: '*/mta-elevator-outages'
  commit: 4ad244a7dc499603e78a4a48a75b3781ef259156
  files: [data/elevators_outage-05-21.csv]
  truth:
    failures: [920, 2890]
    downtime_h: [9700, 20400]
    assets: [275, 280]
- name: machine-shop-states
  batch: 1
  first_try: asked
  about: Turkish machine-shop MES stops, one week, 27,316 rows, 71 machines; ARIZALI is 32 rows, 54.7 h (with
    ALARM and operator-caused faults 253 rows, 70.7 h).
  repo: '*/tezgah_raporlama'
  commit: e6bd0680b2dc5c77d1b6cebe3858d36e4535f313
  files: [data/raw/Son Hafta için Analiz Edilen Veriler.xlsx]
  truth:
    failures: [32, 253]
    downtime_h: [53, 71]
    assets: [71, 71]
- name: lift-callouts
  batch: 1
  first_try: asked
  about: Korean lift call-outs for June 2020, yy/mm/dd, no durations. The third sheet is the log (21,371 rows;
    12,956 out of service, 11,209 unit-days without no-fault-found); the first is a wide copy of it.
  repo: '*/tkek'
  commit: 5f69f1639cfce18f47394667c3e0ab9fbef86753
  files: [2006 고장이력수식적용.xlsx]
  truth:
    failures: [11200, 21371]
    assets: [15900, 15932]
- name: fish-farm-confirmations
  batch: 1
  first_try: asked
  about: 'SAP time confirmations from the same fish farm as fish-farm-notifications; the repository''s code gives
    ZM01 as corrective: 373 rows, 354 orders, 348 merged. Its hours are labour, so no downtime range. A refusal
    naming kinds is also right.'
  repo: '*/dashboard-hh-mantencion-sap'
  commit: ef33b93e66584414f0d4a88c4a87513ddf762a44
  files: [datos/EXPORT - 2026-08-21T141850.812.xlsx]
  truth:
    failures: [335, 373]
    assets: [300, 307]
- name: excavator-orders
  batch: 1
  first_try: right
  about: Australian mine excavator SAP orders, dates only; PM01 is 5,216 rows, 4,870 without duplicates, 3,002
    machine-days; PM06 accident damage adds 92. No durations.
  repo: '*/nestor'
  commit: 5f63fc51885b5cab820516a90715baef5b5fa9ed
  files: [nestor/datasets/excavators.csv]
  truth:
    failures: [2950, 5120]
    assets: [5, 5]
- name: haul-truck-history
  batch: 1
  first_try: right
  about: Brazilian haul-truck maintenance history, anonymised by its author (dates shifted a year, durations jittered
    1%); parent and child orders overlap. HMC (corrective) is 4,775 rows, 1,877 merged, 18,654 h; with HAC (accidents)
    1,916 and 19,059 h. MPS and MPNS are preventive. A refusal naming kinds is also right.
  repo: '*/miningKPI'
  commit: 9e4c3fd9bc4031923870bda271fc0f7dde67185e
  files: [inst/extdata/haul_maint_history_sn.csv]
  truth:
    failures: [1650, 1970]
    downtime_h: [18300, 19200]
    assets: [122, 123]
- name: cnc-interventions
  batch: 1
  first_try: asked
  about: 'French CMMS corrective jobs on 10 renamed machines, cp1252, decimal commas. 1,942 rows repeat a job
    once per part: 1,895 jobs, 18,974 h (1,358 merged, 14,635 h; about 850 merged by date alone). The plain sum,
    32,438 h, is wrong.'
  repo: '*/gmao'
  commit: c1124d524956774d1245a313eb7d30a7a3ae6d9d
  files: [public/data/AMDEC.csv]
  truth:
    failures: [845, 1895]
    downtime_h: [13950, 19000]
    assets: [10, 10]
- name: appliance-plant-corrective
  batch: 1
  first_try: wrong
  about: Bangladeshi appliance plant corrective jobs, 1,792 rows, 1,766 merged; 3,549 h from informed to service
    end, 4,190 h in Breakdown Time (some dates are mistyped). 329 tags share 101 names.
  repo: '*/machine_failure_dataSet_analysis'
  commit: a4e9a4f13041d1a1ac73accef3fec3a0e424aab3
  files: [maintenance_data_*.xlsx]
  truth:
    failures: [1730, 1792]
    downtime_h: [3450, 4200]
    assets: [325, 329]
- name: cement-stops
  batch: 2
  first_try: asked
  about: 'Cement-plant stops by process area, dates only, reduced by its author for modelling; 535 mechanical
    or electrical rows on 457 area-days (431 with paro = 1). No durations: paro is a 0/1 flag.'
  repo: '*/Predicion-Paros'
  commit: 2cba33cd1875380205a54367b03729fa1fb8dd87
  files: [Informe_paros.xlsx]
  truth:
    failures: [430, 535]
    assets: [8, 9]
- name: melt-shop-months
  batch: 2
  first_try: wrong
  about: 'Turkish induction melt shop, 11 monthly sheets among chart sheets, header in row 3, a summary beside
    each log; Sayfa1 is an April extract. Codes 2xx (mechanical) and 3xx (electrical) are 2,188 rows, 738 furnace-days,
    1,299 h (naming a furnace: 1,863, 659, 1,033 h). February and March have no furnace column and few dated rows.'
  repo: '*/cansandurus'
  commit: 4c0f9cd6b198f0c147336381934d58722b5fe8e1
  files: [DURUŞ RAPORU.xlsx]
  truth:
    failures: [650, 2190]
    downtime_h: [1020, 1305]
    assets: [6, 7]
- name: bus-complaints
  batch: 2
  first_try: asked
  about: Delhi bus breakdown complaints of July 2019, 1,202 rows, 90 without an end; 2,067 h with 36 stops that
    pass midnight, 1,651 h without them.
  repo: '*/Bus-Breakdown-Detection-Using-Real-Time-Transit-Data'
  commit: 616e788524491919964ab51ce82f809ef1b2764e
  files: [dataset/Complaint_Records.xlsx]
  truth:
    failures: [1180, 1202]
    downtime_h: [1630, 2075]
    assets: [237, 239]
- name: quarry-conveyors
  batch: 2
  first_try: asked
  about: Indonesian quarry crusher and conveyor stops, 8,149 rows after 12 pivot sheets, with repeated headers.
    BD is 2,514 rows, about 2,200 merged, 1,157 h. From the header near row 6,947 a Crusher column shifts the
    rest right; missing that gives 2,007 rows, 960 h, which is wrong.
  repo: '*/Dashboard-Tambang-PTSP'
  commit: aa4272d4bcc3d96956636072976af9a5497d2408
  files: [data/Gangguan_Produksi_2025_baru.xlsx]
  truth:
    failures: [2150, 2530]
    downtime_h: [1135, 1165]
    assets: [80, 89]
- name: truck-repair-quotes
  batch: 2
  first_try: right
  about: Brazilian fleet workbook, header in row 4 of the second sheet; 54 corrective jobs on 43 vehicle-days
    (36 counting only those carried out). No durations.
  repo: '*/dashboard-manuten-o'
  commit: 61f05c0cf7c8ce2a8717d4e1bb54c5d1e85f44aa
  files: [GESTÃO MANUTENÇÃO.xlsx]
  truth:
    failures: [36, 54]
    assets: [19, 22]
- name: machine-shop-stops
  batch: 2
  first_try: doubted
  about: Indian CNC shop stops, 2,905 rows, nearly all operational or without a reason; Under Maintenance is 4
    rows, 0.7 h; power cuts and no coolant add 38 rows, 5.6 h. No failures at all is also defensible.
  repo: '*/OEE'
  commit: adc78722799ffb2d6ee57992de2447030fa7bdc2
  files: [Downtime Durations and Reasons.xlsx]
  truth:
    failures: [0, 42]
    downtime_h: [0, 6.5]
    assets: [5, 5]
- name: moulding-stops
  batch: 2
  first_try: doubted
  about: Mexican injection-moulding stops joined to repair requests, mostly English headers, dates only (some
    with day and month swapped by Excel); 8,734 rows, 5,786 requests, 4,469 machine-days; 13,873 h of stops, or
    7,160 h of request downtime counted once per request.
  repo: '*/mantenimiento_predictivo'
  commit: eaa702a83868e771387b4b948626ea62abfca298
  files: [Mantenimiento_FLEX.xlsx]
  truth:
    failures: [4400, 8734]
    downtime_h: [6850, 13880]
    assets: [91, 91]
- name: hospital-planned-orders
  batch: 2
  first_try: asked
  about: Brazilian hospital CMMS export, 61 columns; all 197 orders are planned (19 cancelled), and one records
    a corrective service. A refusal saying there are no failures is also right.
  repo: '*/indicadores-manutencao'
  commit: e660b2eb61cdc4375d17d9033ff990a9090640dc
  files: [Manutenções programadas eng hospitalar.xlsx]
  truth:
    failures: [0, 1]
    assets: [165, 189]
- name: endoscope-washer
  batch: 2
  first_try: doubted
  about: Italian hospital Coswin orders for one washer, 71 rows; MC is 62 (50 merged). Request to end is 10,635
    h (8,903 merged); work start to end 8,233 h (7,240). One work start has the wrong year and would add 8,800
    h.
  repo: '*/tesi_repository'
  commit: 591cea855724daab1f2192d13497633b53c6f424
  files: [Data/ISA/coswin-isa/108841.csv]
  truth:
    failures: [48, 62]
    downtime_h: [7200, 10650]
    assets: [1, 1]
- name: housing-lifts
  batch: 2
  first_try: wrong
  about: New York public housing lift outages restored in one day, scraped from the operator's page; 135 of 140
    are unplanned, 1,214 h. The asset is the building's address.
  repo: '*/nycha-outages'
  commit: 3bce7398bdce84d788c0002d2a5abc9c0eb9d0f7
  files: [data/2020-01-25_20-05_elevator_ClosedIn24Hours.csv]
  truth:
    failures: [130, 135]
    downtime_h: [1190, 1215]
    assets: [129, 140]
- name: oilfield-trucks
  batch: 3
  first_try: doubted
  about: 'Ecuadorian truck-fleet workbook of 16 sheets; 56 corrective jobs among 324 (28 vehicles), copied as
    55 rows (14 vehicles) on the DAÑOS sheet. Either sheet is right, not both added. No downtime range: their
    repair hours disagree (98 and 880).'
  repo: '*/kpi-mantenimiento-vehiculos-pesados'
  commit: 97cbbf5bfa0d394b1044e9a42ad316dac62463aa
  files: [Control de Flota Vehicular ENAP2025 ACTUALIZADO.xlsx]
  truth:
    failures: [52, 57]
    assets: [14, 28]
- name: bottling-line-stops
  batch: 3
  first_try: asked
  about: Stops of one bottling line, on the last of 4 sheets; 1,388 stops, 131.9 h. It has no cause or asset column,
    so every stop is counted. Published on Kaggle; it looks logged, not simulated.
  repo: '*/pandas-manufacturing-downtime-analytics'
  commit: b8709868142e6868df3174da3937d609e14f785f
  files: [data/raw/dataset.xlsx]
  truth:
    failures: [1335, 1388]
    downtime_h: [130, 133]
- name: paint-plant-notifications
  batch: 3
  first_try: asked
  about: Indian paint plant SAP notifications, 154 rows; N3 breakdowns are 87 rows, 78.6 h; N1 and N2 defect requests
    add 37. N5 (load cells, scheduled) is not failure. The type meanings are inferred from the texts.
  repo: '*/PreDict'
  commit: 19ac65ca763f2f915df2f6517638f22a7d9a8430
  files: [temp_data.csv]
  truth:
    failures: [80, 124]
    downtime_h: [75, 87]
    assets: [55, 87]
- name: spray-machine-cards
  batch: 3
  first_try: asked
  about: Brazilian resin-spray machine cards, one sheet per machine (all six are read), header in row 6, no asset
    column; of 116 daily rows 21 record a job and the rest say OK; 496 min.
  repo: '*/dashboard-manutencao'
  commit: e310f1201f51af607e004bd458138d22571d0ba5
  files: [Fichário técnico de máquinas (Caixas).xlsx]
  truth:
    failures: [17, 21]
    downtime_h: [6, 8.4]
- name: cane-fleet-orders
  batch: 3
  first_try: right
  about: Brazilian sugar-mill fleet orders, every row present twice; 1,382 distinct corrective orders, 25,383
    h from entry to exit, 33,094 h by the stay column (55 still open); 1,320 and 23,176 h without operator error
    and accidents.
  repo: '*/An-lise-de-falhas---Mar-o'
  commit: ebcb9a006aac444f5a0826efe5a80f4899651e8d
  files: [analise_manutencao_completa (Upado).xlsx]
  truth:
    failures: [1260, 1390]
    downtime_h: [23000, 33200]
    assets: [770, 780]
- name: temper-mill-delays
  batch: 3
  first_try: asked
  about: South African temper line delays, 879 rows; Internal Maintenance is 205 rows, 365 h (232 rows, 426 h
    with external delays charged to maintenance trades or utilities). 80 equipment names in 36 sub-areas.
  repo: '*/Production-Analytics'
  commit: abbb149757885ec9ff62e1d7078fb01d0b651055
  files: [Processed data/Maintenance downtime .csv]
  truth:
    failures: [170, 235]
    downtime_h: [358, 430]
    assets: [36, 81]
- name: noodle-plant-notifications
  batch: 3
  first_try: asked
  about: Nigerian noodle plant, 8,945 rows, dates only, day first; engineering groups (E-) are 3,138 breakdowns,
    2,416 equipment-days; 3,843 with utilities and ungrouped ones. The Breakdown flag (5,719) includes production
    delays. The duration header says seconds but the values look like minutes (1,257 to 1,525 h), so downtime
    is not scored.
  repo: '*/downtime-prediction-app'
  commit: 6c0e815475779c083b9f778a9fae7d4fe3432a15
  files: [data_kaduna_plant.csv]
  truth:
    failures: [2400, 3850]
    assets: [380, 390]
- name: turbine-failure-logbook
  batch: 3
  first_try: right
  about: Wind farm failure logbook of 2016; 16 failures on 5 turbines, start only.
  repo: '*/anomaly-detection-of-power-generation'
  commit: 160981593a3c059023ce293d7ec39b136ceda315
  files: [data/raw/Historical-Failure-Logbook-2016.xlsx]
  truth:
    failures: [16, 16]
    assets: [5, 5]
- name: solar-tickets
  batch: 3
  first_try: asked
  about: Corrective tickets of 30 US solar sites, 1,074 without duplicates; long overlapping tickets merge to
    286 by site (258,118 h), 700 by site and equipment type (438,681 h). Asset is a type, not a machine. A quarter
    of the start times have an extra :00. The ranges are wide.
  repo: '*/pvOps'
  commit: 282353a2e3403acce4644161eab94addaeabac0f
  files: [tutorials/example_data/example_CM_records.csv]
  truth:
    failures: [275, 1075]
    downtime_h: [240000, 1460000]
    assets: [30, 167]
- name: hospital-orders
  batch: 3
  first_try: asked
  about: Hospital biomedical work orders, 18,991 rows; CM not cancelled is 7,544 rows, 1,461 of them without an
    asset; completed ones with an asset merge to 5,681. Created-to-completed is ticket age, so downtime is not
    scored.
  repo: '*/medical_forecast'
  commit: 33fb453838bdd667a4a3909b7dde9cdf5b365955
  files: [WorkOrders.xlsx]
  truth:
    failures: [5600, 7600]
    assets: [6050, 6910]
- name: haul-truck-shifts
  batch: 4
  first_try: asked
  about: 'Russian haul-truck shift log, 1,004 stops, 50 trucks, 11 open, no kind column. Without the 334 ТО services:
    670 stops, 3,223 h; also without top-ups and checks: 468, 3,164 h. The (полное) column lacks the long stops.'
  repo: '*/NTE200'
  commit: a5c058ad8d9f6165b8b355dd1eba3e2f2884061c
  files: [ОТЧЕТ Полюс Магадан.xlsx]
  truth:
    failures: [420, 700]
    downtime_h: [3050, 3350]
    assets: [50, 50]
- name: trams-out-of-service
  batch: 4
  first_try: right
  about: German SAP notifications for trams out of service, 36 rows, all open and all flagged Ausfall; 9 are periodic
    or overdue checks and 5 are wheel-load findings. The end time is a placeholder.
  repo: '*/digitalisation_FM'
  commit: 0e11e53bad7c7164283dc9cc7cf09f34bfc4e32d
  files: [Ablag_Exports/Meldung_AB_FZ_20241028.xlsx]
  truth:
    failures: [22, 36]
    assets: [30, 30]
- name: electronics-stops
  batch: 4
  first_try: asked
  about: French stop log of an electronics plant, 188 rows, 14 sheets. Service MAINTENANCE is 58 rows, 177 h;
    causes worded as breakdowns 29, 110 h; with TECHNIQUE 105, 299 h.
  repo: '*/suivi-arrets-improved1'
  commit: 42e567a1753547f89f4fbef4c14ec89f74b5d3de
  files: [Suivi des arrêts production Berrechid 30-01-2026.xlsx]
  truth:
    failures: [28, 105]
    downtime_h: [105, 300]
    assets: [44, 48]
- name: bus-depot-breakdowns
  batch: 4
  first_try: asked
  about: Delhi bus depot road breakdowns, 7,829 rows, dotted day-first dates in the last column; 16,810 h with
    255 stops that pass midnight, 15,502 h without them.
  repo: '*/DTC_Bus_Breakdown_Analysis'
  commit: 45915a45529190416906a3270ee7d0ae3c6c9f28
  files: [DTC_IMP.xlsx]
  truth:
    failures: [7750, 7829]
    downtime_h: [15400, 16900]
    assets: [126, 129]
- name: bus-workshop-orders
  batch: 4
  first_try: doubted
  about: Mexican bus-fleet workshop orders with a totals row; 1,770 corrective, 1,931 with roadside repairs, 2,650
    with tyres and all call-outs. The exit has no time of day, so the stay is 53,753-93,426 h; T. REAL is taken
    as labour minutes.
  repo: '*/Flota-mtto'
  commit: 31e6230bb137358bf0219e37c0853e41d1e4c30f
  files: [data_imports/Servicios.xlsx]
  truth:
    failures: [1730, 2650]
    downtime_h: [53000, 94000]
    assets: [665, 671]
- name: hose-plant-tickets
  batch: 4
  first_try: doubted
  about: 'Chinese rubber-plant repair tickets, one month, 2,119 rows; preventive, installation and facility jobs
    are booked to pseudo-assets. Without them 1,535 tickets (1,320 merged): report to end 16,806 h, repair start
    to end 9,863 h (8,844 merged). With facility repairs 1,641, 17,622 h.'
  repo: '*/Equipment-Fault-Statistics'
  commit: 9ba01e8d2ff308dc9e5d1f1e1cae461b4a4992c8
  files: [examples/10月份维修数据.xlsx]
  truth:
    failures: [1300, 1645]
    downtime_h: [8800, 17650]
    assets: [505, 510]
- name: fibre-outages
  batch: 4
  first_try: asked
  about: 'Chinese fibre-access outages: a summary sheet, 484 repaired rows (14,215 h) and 51 followed up, 42 still
    open (390 h). Without self-recovery, power cuts and cutovers 442, 13,538 h. 总时长 runs from handover, not failure.
    No equipment id, only a place.'
  repo: '*/data_all'
  commit: 63c0fb22aafda1f7689cd6020b5c9ac472e54bce
  files: [截至2021年5月12日有线专业线路故障修复完成情况（影响用户数超10户）(新版).xlsx]
  truth:
    failures: [440, 535]
    downtime_h: [13500, 14650]
- name: chocolate-shift-reports
  batch: 4
  first_try: asked
  about: Peruvian chocolate-factory job log in a 15-sheet workbook with copies, header in row 4; 798 unplanned
    jobs, 427 h from start to finish; 581 merged and 315 h counting only adjustments, repairs and replacements.
  repo: '*/Iberica-prueba-01'
  commit: d3343e8291380c21a32318366dd8af015da3427e
  files: [mantenimiento.xlsx]
  truth:
    failures: [575, 798]
    downtime_h: [310, 430]
    assets: [110, 116]
- name: marine-terminal-orders
  batch: 4
  first_try: wrong
  about: Offshore oil terminal work history, 2,655 orders; Breakdown and Unplanned Corrective are 47 rows, 1,281
    h from actual start to end. The 453 Planned Corrective rows are planned work.
  repo: '*/maintenance_dashboard'
  commit: 9114bebd9f11007950425cd2b328c34e23ff440b
  files: [Asset Work History.csv]
  truth:
    failures: [43, 47]
    downtime_h: [1200, 1290]
    assets: [48, 52]
- name: hospital-repairs
  batch: 4
  first_try: asked
  about: Chilean hospital equipment orders, dates only; all 725 are class MCC, taken as corrective. Equipment
    is named by type, so merging gives 344-566. Receipt to finish is 282,960 h (180,120 merged); the 1,715 labour
    hours are not downtime.
  repo: '*/Proyecto-ICA-II'
  commit: 5ad11070c46d07f9c6ef21ed63e16f80979fdc1e
  files: [OT.xlsx]
  truth:
    failures: [340, 725]
    downtime_h: [180000, 301000]
    assets: [106, 107]
- name: steering-plants-calls
  batch: 5
  first_try: wrong
  about: Indian auto-parts plants, 11,873 calls; the second sheet repeats 9,947 of them under other headers. Machine
    breakdowns are about 9,300 rows, 10,578 h; all that the plant calls Breakdown are 11,606 rows, 47,832 h. Hours
    is truncated; Minutes is right.
  repo: '*/Rane-Mainta'
  commit: 0f61a63ecbfc9cf74b31fdfbe5a0afa11e3bae6b
  files: [SFMS_Data.xlsx]
  truth:
    failures: [9100, 11610]
    downtime_h: [10400, 47900]
    assets: [960, 1080]
- name: fibre-faults
  batch: 5
  first_try: right
  about: Guatemalan fibre-network fault tickets, month-first dates, no asset column; 174 tickets, 1,791 h (132
    and 1,635 h if merged by zone). The duration has no unit; hours is inferred. A refusal naming duration_unit
    is also right.
  repo: '*/cluster-analysis'
  commit: 29b76e5ebc9194296af7eb9a1cd6d15ebc1ba900
  files: [fallas.csv]
  truth:
    failures: [130, 174]
    downtime_h: [1630, 1795]
- name: road-tunnel-orders
  batch: 5
  first_try: asked
  about: Dutch Maximo fault orders for a road tunnel, 99 rows, 1 cancelled, 56 without an asset, dd-mm-yy text
    dates, empty type column. Report to end is 6,272 h for 88 orders; 10 scheduled repairs, 8 closed after 337
    days, make it 71,561 h. The range admits both.
  repo: '*/storingsanalyse-generator'
  commit: 2e54b031f79082143e6c3f6d409d8169fb976a59
  files: [src/staging file/20210812_15_20_staging_file.xlsx]
  truth:
    failures: [74, 98]
    downtime_h: [6000, 71600]
    assets: [35, 36]
- name: coating-plant-repairs
  batch: 5
  first_try: wrong
  about: Korean coating-plant job log, 3,834 rows, date in three columns. 70 stop repairs (54 machine-days, 79.8
    h, 64.3 h if same-day stops overlap); 495 running repairs are reactive but stop nothing. 수리시간 is labour minutes.
  repo: '*/mtbf-dashboard'
  commit: 2c93a153c067ded2b6f51933554a8b384fd81ca6
  files: [prisma/DATA_BASE.csv]
  truth:
    failures: [54, 565]
    downtime_h: [64, 82]
    assets: [20, 23]
- name: aircraft-defects
  batch: 5
  first_try: asked
  about: Russian aircraft defect cards, 114 rows on 57 aircraft-days, 9 aircraft; no durations (Наработка is running
    hours).
  repo: '*/Predix'
  commit: 43b6ff3b89c8e6a87c4c2dbf29f4037eb532a585
  files: [storage/excel/Отказы (5).xls]
  truth:
    failures: [57, 114]
    assets: [9, 9]
- name: leased-truck-cards
  batch: 5
  first_try: asked
  about: Singapore leased trucks, one sheet a vehicle, named only in the title above the header in row 4; 242
    orders. Repairs, breakdowns and tows are 126 rows, 10,734 h in the workshop; REPAIR alone merges to 93, 7,018
    h.
  repo: '*/GBL'
  commit: bc9616d48181b79686062f15d11456bc0972fb07
  files: [uploads/Kardex_for_vehicle_6_years_old.xlsx]
  truth:
    failures: [93, 126]
    downtime_h: [7000, 10750]
    assets: [5, 5]
- name: refrigerated-vans
  batch: 5
  first_try: asked
  about: Brazilian refrigerated-van jobs, dates only; 54 corrective or emergency rows on 45 vehicle-days. No durations.
  repo: '*/frota-manutencao'
  commit: 394764b1fd987c86c44191e7e748aa4af1d7f304
  files: [dados.xlsx]
  truth:
    failures: [44, 54]
    assets: [23, 23]
- name: mine-bolter-stops
  batch: 6
  first_try: asked
  about: Brazilian underground roof bolter, 109 rows cut at shift changes, 49 of them lasting seconds; 80 merged,
    31 without those; 186.8 h. A thesis extract.
  repo: '*/tcc_engenharia_mecanica'
  commit: 6d6bc1750e0605ef715669ae4d9fb969dfea03cc
  files: [falhas_30RB011.xlsx]
  truth:
    failures: [31, 109]
    downtime_h: [186, 188]
    assets: [1, 1]
- name: airline-technical-events
  batch: 6
  first_try: asked
  about: Egyptian airline technical events, 202 rows, all defects, dates only; 193 aircraft-days; some registrations
    lack their prefix.
  repo: '*/reliability-dashboard'
  commit: 3dd545db27fbc55f74cc4ede2543f22a505f7583
  files: [EVENTS.xlsx]
  truth:
    failures: [190, 202]
    assets: [69, 76]
- name: railway-signal-failures
  batch: 6
  first_try: doubted
  about: Indian railway signalling failures, 3,411 rows, 34 without an end date; 3,452 h, 3,323 h merged by section.
    The gear column is mostly a placeholder, so assets are not scored.
  repo: '*/file-processor'
  commit: 90d9323f48e6e299074aa95aa42a98cb365a1742
  files: [failures.xlsx]
  truth:
    failures: [3200, 3411]
    downtime_h: [3300, 3500]
- name: rental-car-repairs
  batch: 6
  first_try: asked
  about: Jordanian rental-car workshop visits, Arabic values, dates only; 1,499 rows, with year sheets that repeat
    them. Without oil changes 905 rows, 30,816 h (about 53,000 h counting both end days); mechanical and electrical
    alone merge to 481, 5,616 h.
  repo: '*/mas'
  commit: 9227adaf2310046ae42af71d716f0d9c1d1d3368
  files: [maintenance.xlsx]
  truth:
    failures: [470, 905]
    downtime_h: [5600, 53200]
    assets: [330, 338]
- name: calender-plant-jobs
  batch: 6
  first_try: doubted
  about: Brazilian factory corrective jobs, 10,058 technician rows on 9,124 orders, month-first dates; start to
    end is 36,441 h, 35,085 h merged; the duration column drops whole days and gives about 22,000 h. Times and
    assets look logged; the failure texts look substituted.
  repo: '*/painel-manutencao'
  commit: 456b04ecfb77e33828a919775ed6d19f281f28db
  files: [Planilha sem título - Acompanhamento OSs.csv]
  truth:
    failures: [8300, 10058]
    downtime_h: [21000, 36500]
    assets: [873, 902]
- name: factory-site-facilities
  batch: 6
  first_try: doubted
  about: 'British site facilities orders from Maximo, 1,571 rows and a footer; RM, CM and CMSTA are 241 rows,
    112 to 181 merged by location. No true downtime: actual start to finish is about 15,000 h, report to finish
    up to 77,534 h. Locations only, so assets are not scored.'
  repo: '*/Maintenance-kpi'
  commit: f7209b3796edd752f0eea459215612104dd5f093
  files: [July.xls]
  truth:
    failures: [110, 241]
    downtime_h: [14800, 77600]
- name: turbine-alarm-events
  batch: 6
  first_try: asked
  about: Events of two wind turbines, 5,604 rows, texts anonymised; 881 distinct fault rows (916 with sensor)
    overlap heavily and merge to 38, 8,195 h; 1,913 h without alarms left on over 1,000 h. The plain sum, 46,827
    h, is wrong.
  repo: '*/wtphm'
  commit: a7143726e766fa8c051729f7099dd9e81c79ae75
  files: [examples/event_data.csv]
  truth:
    failures: [30, 916]
    downtime_h: [1900, 8220]
    assets: [2, 2]
- name: housewares-open-orders
  batch: 6
  first_try: doubted
  about: Brazilian housewares plant, 1,121 open orders, 63 columns, dates only; 635 corrective, 713 with corrective
    services, 533 merged. Only 6 of them state downtime, 12.8 h; the end dates are forecasts.
  repo: '*/maintenance_dashboard'
  commit: 4ac53382d46896ba266b60292aae2736bf5fd995
  files: [Pasta1.csv]
  truth:
    failures: [530, 713]
    downtime_h: [12, 13]
    assets: [334, 356]
- name: mine-contractor-orders
  batch: 6
  first_try: doubted
  about: Indonesian mine fleet SAP orders, 39,368 rows, planning dates only; CRM is 9,211 rows, 6,902 asset-days;
    its live REP orders alone merge to about 3,770.
  repo: '*/Project-QCC'
  commit: ba1894df8c4f29a30595f6706c9c4e61b201b413
  files: [IW39.xlsx]
  truth:
    failures: [3750, 9256]
    assets: [440, 454]
- name: can-packing-line-events
  batch: 6
  first_try: asked
  about: US can-packing line MES events, 50,375 rows, with report filters in the first two columns; availability-loss
    downtime is 16,673 rows, 1,195 h; without operational and unassigned reasons 8,489 rows, 580 h. The 32,625
    performance-loss short stops are not failures.
  repo: '*/traksys-oee-analyzer'
  commit: 7fe83bc7229fd587ceda53c3a48a82cf7ed88e2a
  files: [Event Overview (2).xlsx]
  truth:
    failures: [6500, 16800]
    downtime_h: [570, 1235]
    assets: [1, 1]
- name: mobile-xray-repairs
  batch: 6
  first_try: doubted
  about: Corrective orders for mobile X-ray units in 31 Brazilian hospitals, 1,451 rows; stated unavailability
    is 445,811 h, start to finish 817,251 h. The range admits both.
  repo: '*/XRay'
  commit: c15c17a6bdc612c8340a2d16b5118da13ef9b11f
  files: [maintenance.xlsx]
  truth:
    failures: [1410, 1451]
    downtime_h: [445000, 817300]
    assets: [156, 160]
- name: ev-charger-downtime
  batch: 6
  first_try: asked
  about: Electric-vehicle charger downtime periods, logged automatically, 9,130 rows, 22 open, 13 exempt; 68,859
    h by socket, 45,637 h merged by charger; faulted hardware alone merges by charger to 6,475, 25,357 h.
  repo: '*/ampeco_integration'
  commit: 471f2d26d405f74145dc8f72aaad7976f51c1eea
  files: [downtime_data.xlsx]
  truth:
    failures: [6390, 9117]
    downtime_h: [25300, 68900]
    assets: [164, 314]
- name: airline-tech-log
  batch: 6
  first_try: wrong
  about: 'Indonesian airline technical log, 2 aircraft, 256 rows, dates only; most rows are NIL or routine checks,
    and only the text tells a defect: 25 to 54 rows on 17 to 29 aircraft-days.'
  repo: '*/Reliability-Dashboard'
  commit: 4dff0af53a60ceaafec3a398e18573480a5f7032
  files: [csv_data_files/TECHLOG.csv]
  truth:
    failures: [17, 56]
    assets: [2, 2]
