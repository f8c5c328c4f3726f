# Words met inside cells that hold dates, durations and amounts.

# Cells that mean "nothing here". These are compared as written, in lower case.
blank: >-
  n/a, na, n.a., #n/a, #nv, #n/d, #н/д, #value!, #ref!, #div/0!, #name?, #num!, #null!, #wert!, #¡valor!, #valor!,
  #valeur!, #знач!, #, null, (null), <null>, \n, nan, nat, <na>, (blank), (leer), (vazio), (en blanco), (vide), (пусто),
  00.00.0000, 00/00/0000, 0000-00-00, 00000000, 0000-00-00 00:00:00, /, --:--, 无

months:
  1: jan, january, ene, enero, janeiro, januar, jän, jänner, janv, janvier, januari, gen, gennaio, ocak, oca, styczeń, stycznia, sty, янв, январь, января
  2: feb, february, febrero, fev, fevereiro, februar, févr, février, februari, peb, febbraio, şubat, şub, luty, lutego, lut, фев, февр, февраль, февраля
  3: mar, march, marzo, março, mär, märz, mrz, maerz, mars, maret, mrt, mart, maart, marzec, marca, мар, март, марта
  4: apr, april, abr, abril, avr, avril, aprile, nisan, nis, kwiecień, kwietnia, kwi, апр, апрель, апреля
  5: may, mayo, mai, maio, mei, mag, maggio, mayıs, maj, maja, май, мая
  6: jun, june, junio, junho, juni, juin, giu, giugno, haziran, haz, czerwiec, czerwca, cze, июн, июнь, июня
  7: jul, july, julio, julho, juli, juil, juill, juillet, lug, luglio, temmuz, tem, lipiec, lipca, lip, июл, июль, июля
  8: aug, august, ago, agosto, août, agu, ags, agt, agustus, ağustos, augustus, sierpień, sierpnia, sie, авг, август, августа
  9: sep, sept, september, septiembre, set, setiembre, setembro, septembre, settembre, eylül, eyl, wrzesień, września, wrz, сен, сент, сентябрь, сентября
  10: oct, october, octubre, out, outubro, okt, oktober, octobre, ott, ottobre, ekim, eki, październik, października, paź, окт, октябрь, октября
  11: nov, november, noviembre, novembro, novembre, nop, kasım, kas, listopad, listopada, lis, ноя, нояб, ноябрь, ноября
  12: dec, december, dic, diciembre, dez, dezembro, dezember, décembre, des, desember, dicembre, aralık, ara, grudzień, grudnia, gru, дек, декабрь, декабря

# Words that may stand beside a date and change nothing.
beside_dates:
  en: >-
    t, st, nd, rd, th, of, at, on, h, hr, hrs, mon, tue, tues, wed, thu, thur, thurs, fri, sat, sun, monday, tuesday,
    wednesday, thursday, friday, saturday, sunday
  zones: >-
    awst, acst, acdt, aest, aedt, nzst, nzdt, est, edt, cst, cdt, mst, mdt, pst, pdt, bst, cet, cest, mez, mesz, ist,
    sast, wib, wita, wit, msk, kst, brt, clt
  es: de, del, a, las, hs, lunes, martes, miércoles, jueves, viernes, sábado, domingo, lun, mié, jue, vie, sáb, dom
  pt: às, segunda, terça, quarta, quinta, sexta, feira, seg, ter, qua, qui, sex, min
  de: uhr, um, den, montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag, mo, di, mi, do, fr, sa, so
  fr: le, er, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche, mer, jeu, ven, sam, dim
  ru: г, года, в, ч, пн, вт, ср, чт, пт, сб, вс, понедельник, вторник, среда, четверг, пятница, суббота, воскресенье
  tr: pazartesi, salı, çarşamba, perşembe, cuma, cumartesi, pazar
  it: ore, lunedì, martedì, mercoledì, giovedì, venerdì, sabato, domenica
  nl: om, uur, maandag, dinsdag, woensdag, donderdag, vrijdag, zaterdag, zondag
  pl: r, godz, poniedziałek, wtorek, środa, czwartek, piątek, sobota, niedziela
  id: pukul, jam, senin, selasa, rabu, kamis, jumat, sabtu, minggu
  zh: 年, 月, 日, 号, 时, 分, 秒, 星期一, 星期二, 星期三, 星期四, 星期五, 星期六, 星期日, 周一, 周二, 周三, 周四, 周五, 周六, 周日
  ko: 년, 월, 일, 시, 분, 초, 화, 수, 목, 금, 토, 월요일, 화요일, 수요일, 목요일, 금요일, 토요일, 일요일

units:
  s: s, sec, secs, second, seconds, seg, segundos, sek, sekunden, secondes, saniye, secondi, seconden, sekund, сек, секунд, detik, 秒, 초
  min: >-
    m, min, mins, mn, mnt, dk, minute, minutes, minuto, minutos, minuten, minuti, menit, dakika, minut, minuty, м, мин, минут, минуты, минутах,
    分, 分钟, 分鐘, 분
  h: >-
    h, hr, hrs, hs, hour, hours, hora, horas, std, stunde, stunden, heure, heures, ore, ora, saat, saati, uur, uren, godz, godzin, godzina, godziny, jam, ч, час, часа, часов, часы,
    часах, 小时, 小時, 시간
  day: d, day, days, día, días, tag, tage, tagen, j, jour, jours, hari, gün, giorni, dagen, dni, дн, день, дня, дней, дни, сут, суток, 天, 일수

doubtful_units: ora, s, m, h, d, j, м, ч, 시간

# What wear is counted in, where that is not time.
usage:
  km: km, kms, kilometre, kilometres, kilometer, kilometers, kilómetros, quilômetros, kilometraje, quilometragem, kilometerstand, kilométrage, км, 公里
  mi: mi, mile, miles, millas
  t: t, kt, mt, tonne, tonnes, ton, tons, tonnage, toneladas, tonnen, т, тонн, 吨
  cycles: cycle, cycles, ciclos, zyklen, циклы, циклов
doubtful_usage: mi, t, mt, т
odometers: odometer, odo, odómetro, hodômetro, mileage, distance, пробег
multiples:
  "1000": 000, 1000, k, kt, thousand, thousands, mil, тыс
  "100000": lakh, lakhs
  "1000000": 1000000, million, millions, millones, milhões, mio, млн
no_meters: age, cumulative, наработка, 累计, 누적

currency: >-
  r, rs, rp, rm, kr, zł, р, руб, тг, 元, 원, usd, aud, cad, nzd, eur, euro, euros, gbp,
  chf, zar, inr, idr, brl, clp, pen, mxn, cop, ars, rub, kzt, cny, rmb, krw, jpy, pln, czk, sek, nok, try, rsd, myr, php

# What stands in place of an end that has not come.
still_open: >-
  open, ongoing, on going, running, in service, in use, current, present, pending, still down, still running, continue*,
  cont, tba, tbc, tbd, in progress, abierto, abierta, en curso, pendiente, aberto, em aberto, em andamento, offen, läuft,
  en cours, в работе, belum, proses, 进行中, 진행중

# Labels of rows that add up other rows.
totals: >-
  total, totals, subtotal, sub total, grand total, sum, average, mean, avg, overall result, result, totales, suma,
  promedio, total general, totais, soma, média, total geral, summe, gesamt*, zwischensumme, ergebnis, mittelwert,
  somme, totaux, sous total, moyenne, итого, итог, всего, общий итог, среднее, jumlah, rata rata, toplam, genel toplam, totale, totaal, razem, 合计, 总计, 小计, 平均,
  합계, 소계, 총계, 평균

"yes": x, y, yes, true, 1, si, s, sim, ja, j, oui, o, да, ya, evet, tak, 是, 예, wahr, verdadero, verdadeiro, vrai, истина
"no": n, no, false, 0, não, nein, non, нет, tidak, hayır, nee, nie, 否, 아니오, falsch, falso, faux, ложь

# The status of an order that was never carried out.
cancelled: >-
  can, cancel*, canc, cancl, canx, void*, reject*, deleted, false alarm, dlfl, dlt, lövm, anulad*, rechazad*, storniert, abgelehnt, annulé*,
  отмен*, аннулир*, batal, dibatalkan, iptal, annullat*, geannuleerd, anulowan*, rejeitad*, 取消, 作废, 취소

# The status of an order that is still to be finished, and of one that is finished. SAP's codes are in several languages.
order_open: >-
  open, opened, pending, outstanding, in progress, inprg, wappr, wmatl, wsch, appr, released, backlog, crtd, rel, osno, nopr, abie, lib, meab, metr, aber, mspn, mspr, eröf, frei, moff, miar,
  abiert*, pendiente, en curso, en proceso, abert*, pendente, em andamento, offen, ouvert*, en cours, открыт*, açık, apert*, otwart*
order_closed: >-
  close*, comp, cmplt, complete*, done, finished, resolved, teco, clsd, noco, ctec, cerr, mece, ente, ence, msen, tabg, abgs, mmab, cerrad*, terminad*, finalizad*, ejecutad*, encerrad*, fechad*, concluíd*,
  abgeschlossen, erledigt, clôtur*, terminé*, закрыт*, выполнен*, selesai, kapalı, tamamlandı, chius*, gereed, zamknięt*

# Sheet names that say when or what, and so are not the name of a machine.
plain_sheet_names: >-
  sheet, table, data, log, week, wk, w, q, fy, h, year, month, day, night, shift, part, page, old, new, copy, current,
  archive, backup, export, breakdown*, delay*, downtime, failure*, stop*, mechanical, electrical, planned, unplanned, hoja,
  semana, planilha, plan, folha, tabelle, blatt, kw, feuil, feuille, semaine, лист, неделя, квартал, lembar, minggu, sayfa, foglio, blad, arkusz, datos, dados, base, report, raw, 月, 年,
  工作表, 월, 년, 시트

# Labels for whatever has no place of its own. Those under `places` are catch-alls only as the name of a machine, and
# the words under `beside` change nothing.
catch_alls:
  any: >-
    other, others, general, misc, miscellaneous, various, sundry, unknown, undefined, unspecified, unassigned, unclassified, none, nil, n a, tbd, all, not listed,
    not specified, not applicable, not identified, not known, otro, otra, otros, otras, generales, varios, varias, desconocido, ninguno, no aplica, sin definir,
    sin asignar, no identificado, vacío, outro, outra, outros, outras, geral, gerais, diversos, diverso, nenhum, indefinido, não identificado, não apontado, não informado,
    não se aplica, sonstige, sonstiges, allgemein, diverse, unbekannt, keine, autre, autres, divers, général, inconnu, néant, altro, altri, generale, generico, varie,
    vari, overig, overige, algemeen, onbekend, inne, inny, ogólne, różne, прочее, прочие, другое, другие, общее, общие, разное, неизвестно, diğer, genel, çeşitli,
    bilinmiyor, lain, lainnya, umum, 其他, 其它, 通用, 未知, 待查, 零星, 기타, 공통, 미상, 일반
  places: >-
    workshop, shop, plant, site, factory, facilities, facility, building, buildings, yard, store, stores, warehouse, office, taller, maestranza, planta, fábrica, bodega, almacén,
    oficina, predial, almoxarifado, werkstatt, werk, gebäude, lager, atelier, usine, bâtiment, officina, stabilimento, werkplaats, gebouw, warsztat, цех, мастерская, склад,
    atölye, fabrika, bengkel, pabrik, gudang, 车间, 工厂, 공장, 공무실
  beside: >-
    equipment, equipments, machine, machines, asset, assets, area, areas, operations, jobs, work, works, maintenance, problem, problems, issue, issues, failure, failures, fault,
    faults, reason, reasons, cause, causes, whole, the, tag, equipo, equipos, máquina, máquinas, falla, causa, mantenimiento, mantención, equipamento, equipamentos, falha,
    manutenção, de, la, оборудование, 设备, 설비, 类

# The trades by which a site may sort its failures.
trades: >-
  mech*, mecan*, mécan*, meccan*, mekanik*, mec, mek, механ*, 机械, 기계, elec*, eléc*, elet*, elét*, elektr*, elettr*, электр*, listrik, 电气, 전기, instrument*, automat*,
  automação, control*, plc, кип*, hydraul*, hidraul*, hidrolik, гидрав*, 液压, pneum*, neumát*, civil, estructural, structural, lubric*, boilermak*, weld*, fitter*
