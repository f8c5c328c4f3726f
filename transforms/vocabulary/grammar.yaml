# The small words of a remark, by language. Whatever is not listed is taken for the name of a part, so no part is.
# The single words under `modes` in `remarks.yaml` say what was wrong, in every language.
#
# head       where the chief word of a name stands: `last` in "water pump", `first` in "bomba de agua"
# verbs      `last` where the work is named after its item
# replace, repair, inspect, service, other: what was done
# general    that something was wrong, and no more
# state      what was wrong
# endings    of the other words that say what was wrong, as "-ed" does
# not        makes the next word say what was wrong
# side       which one, where, or just "machine"; it is left out of the name
# join       stands inside a name
# weak       names the item only where no part is named, as oil does
# vague      stands in a name, but is none alone
# little     ends a name
# part       a part's name that holds one of the words above

en:
  stemmer: english
  head: last
  replace: >-
    replac*, repl, rplc, change, changed, changing, changeout, change out, changed out, chg, chgd, c o, renew*, swap*, r r, rr, fit new, fitted new,
    fitting new, install, installed, installing, installation, instal, exchange, exchanged
  repair: >-
    repair*, rep, fix, fixed, fixing, rectif*, reseal*, weld, welded, welding, reweld*, rebuild*, rebuilt, overhaul*, ovh, refit*, rewire*, tighten*,
    retighten*, adjust, adjusted, adjusting, adjustment, realign*, align, aligned, alignment, reset, resetting, secure, secured, reconnect*, patch*,
    straighten*, recondition*, refurbish*, free up, unblock*, recalibrat*, calibrat*, retension*, rework*, rerun, restart*, reboot*, reinstall*,
    power cycle, power cycled
  inspect: >-
    inspect*, check, checked, checking, checkout, check out, investigat*, diagnos*, troubleshoot*, trouble shoot, test, tested, testing, sample,
    sampled, sampling, resample, measure, measured, ndt, examin*, analys*, audit, readings, found, observed
  service: >-
    service, serviced, servicing, clean, cleaned, cleaning, wash, washed, flush, flushed, top up, topped up, refill*, recharg*, regas*, greased, greasing,
    lubricate, lubricated, drained, purge, tune, rotate, rotated, pm, maintenance, bleed, prime
  other: >-
    fit, fitted, remov*, modif*, fabricat*, isolate, disconnect, connect, relocat*, upgrad*, retrofit*, prepare, assist, activate, disable, collect, set up,
    setup, changeover, change over, shift change, tool change, product change, size change, dismantl*, make, made, shortage, short supply, delay, no stock,
    nil stock, out of stock, not issued, no material
  general: >-
    fault, faulty, faulted, fail, failed, failing, failure, problem, prob, issue, trouble, unserviceable, us, u s, defect, defective, def, down, breakdown, bd,
    error, malfunction*, working, work, functioning, operating, operational, inoperative, inop, out of order, out of service, ooo, no good, bad, abnormal, stopped,
    intermit*, playing up, quit, stop machine, machine stop, n w, nw, kicking out, kicked out
  state: >-
    low, high, slow, flat, dead, tight, dirty, warm, cold, weak, empty, wornout, cut, split, hit, hole, dropping, slipping, smoking, smoke, rubbing, blowing,
    surging, hunting, stalling, creeping, drifting, shorting, dragging, binding, flashing, dripping, overcharge, overspeed, choking, breaking, collapsed, stall
  endings: ed
  not: not, no, non, wont, cant, cannot, doesnt, dont, didnt, isnt, unable, never
  side: >-
    left, right, lh, rh, lhs, rhs, lr, rl, lf, rf, hand, side, front, rear, upper, lower, inner, outer, top, bottom, both, position, pos, number, nr, x, north, south,
    east, west, onside, offside, inside, outside, middle, centre, center, new, old, first, second, one, two, three, four,
    drive side, operator side, driveside, machine, mc, equipment
  weak: oil, air, water, coolant, fuel, grease, gas, dust, steam, fluid, line, alarm, warning, pressure, temperature, level
  vague: >-
    unit, system, mechanical, mech, electrical, electric, elec, general, other, misc, miscellaneous, various, part, assembly, assy, component,
    area, job, plant, truck, set, minor, major, corrective, production, operator, unknown, auto, automatic, manual, code, main, wrong
  little: >-
    a, an, the, and, or, on, in, at, to, of, for, from, with, by, as, is, are, was, were, be, been, being, has, have, had, do, does, did, will, would, can, it, its,
    this, that, all, any, some, out, off, up, over, under, underneath, near, behind, between, into, onto, around, through, after, before, when, while, during, due, but, if, so, then,
    again, also, still, very, too, need, needs, needed, needing, require, requires, required, req, request, please, see, text, long text, tbc, tba, po, ok, nil, na, carry,
    carried, carrying, complete, completed, done, perform*, keep, keeps, coming, comes, getting, going, go, come, came, running, run, possible, properly, constantly,
    awaiting, waiting, hour, hr, hrs, min, mins, minute, week, weekly, daily, monthly, day, shift, per, ref, wo, cost, causing, caused, because, we, they, there,
    plan, planned, schedule, scheduled, preventive, preventative, routine
  part: >-
    wear plate, wear package, wear strip, wear pad, impact idler, impact roller, impact bed, earth leakage, rip detector, rip switch, sway switch, drift switch,
    hot water, hot air, high pressure, low pressure, check valve, work light, test point, service brake, contamination switch, contamination alarm, slip ring, two way,
    trip wire, trip switch, vibrating screen, vibrating feeder, vibrator, vibration sensor, rectifier, changer, exchanger, tester, speed, feed, bed, led, shed, sled, weld seam,
    hold down, down pipe, pick up, take up, back up, smoke detector, hand rail, hand brake, side guide, drift pin, aus

es:
  stemmer: spanish
  head: first
  replace: cambi*, reemplaz*, remplaz*, sustitu*, recambio, instala*, reposición, repone
  repair: >-
    repar*, rep, arregl*, ajust*, reapriet*, apriet*, apret*, soldar, suelda, soldadura, regula, regular, regulación, calibra*, alinea*, corrig*, correg*, restablec*, reestablec*,
    resete*, reinici*, destrab*, destap*, recupera*
  inspect: revis*, inspecci*, verific*, cheque*, diagn*, prueba, evalua*, medición, monitoreo, muestra, detecta, encuentra
  service: limpi*, lubrica*, engrase, engrasa, rellen*, lavado, mantención, mantenimiento, mantto, mtto, servicio, serv
  other: fabrica*, retir*, desmont*, monta, montaje, coloca*, modifica*, mejora, traslad*, implementa*, cambio de formato, cambio de turno, programación
  general: falla, fallo, fallando, avería, averiad*, problema, error, mal, malo, mala, mal estado, defectuos*, funciona*, opera, paro, parada, detenido, fuera de servicio, trabaja
  state: bajo, baja, alto, alta, atora*, pega, pegan, cae, caen, apaga, alarma, dispara, corte, flojo, floja, sucio, sucia, rompe, calienta, falta, interrump*
  endings: ado, ada, ados, adas, ido, idos, idas, ando, endo
  not: "no, sin"
  side: izquierd*, derech*, izq, der, lado, delanter*, traser*, superior, inferior, nuevo, nueva, número, nro, posición
  join: de, del, la, el, los, las
  weak: nivel, presión, temperatura, aceite, aire, agua, grasa, vapor, combustible, refrigerante
  vague: máquina, equipo, sistema, mecánic*, eléctric*, general, otro, otra, varios, área, línea, planta, correctivo, operador, parte, pieza, producto, trabajo, zona
  little: >-
    a, al, en, y, e, o, por, para, con, que, se, su, un, una, es, está, están, estaba, hay, ya, muy, lo, le, sobre, entre, desde, hasta, cuando, porque, pero, más, realiza*, reporta*,
    reporte, atiende, solicit*, sol, presenta, queda, quedan, va, tiene, hace, sale, genera, requiere, procede, debido, correctamente, constantemente, ok, min, horas, turno
  part: entrada, salida, teclado, cableado, aire acondicionado, lado libre, mando, fluido, caja de cambios

pt:
  stemmer: portuguese
  head: first
  replace: troc*, substitu*, subst, instala*
  repair: >-
    repar*, consert*, cons, ajust*, regulag*, regulad*, regular, reapert*, apert*, sold*, recupera*, alinha*, rearm*, corrig*, destrav*, desentup*, fixa*, emenda, reinstal*, arruma*
  inspect: verific*, inspe*, revis*, avalia*, diagn*, teste, testad*, monitoramento, encontrad*
  service: limp*, lubrific*, engrax*, lavagem, manutenção, preventiva, completar, completado, serviço, balanceamento, balanceado
  other: fabrica*, retir*, remov*, desmont*, montagem, coloca*, melhoria, confec*, desinstala*
  general: falha, defeito, problema, erro, avaria, funciona*, parou, parada, parado, pane, ruim, mau, inoperante
  state: barulho, baixa, baixo, alta, alto, quebra, quebrou, travou, travamento, rompid*, rompeu, caiu, escapou, falta, curto, corte, mau contato, vazando, queimou, estourou, furou, furada, solta
  endings: ado, ada, ados, adas, ido, idos, idas, ando, endo, ou
  not: não, sem
  side: esquerd*, direit*, lado, dianteir*, traseir*, superior, inferior, novo, nova, ld, le, número, posição
  join: de, do, da, dos, das
  weak: nível, pressão, temperatura, óleo, ar, água, graxa, vapor, combustível
  vague: máquina, equipamento, sistema, mecânic*, elétric*, geral, outro, outros, área, linha, corretiva, operador, parte, peça, conjunto, normal, manual
  little: >-
    a, o, as, os, ao, e, em, na, no, nas, nos, por, para, pra, com, que, se, um, uma, é, está, estava, foi, foram, feito, feita, fazer, fez, realiza*, efetua*, execut*, devido, após, pois, mas, muito,
    só, ok, min, horas, obs, local, causa, sintomas, solução, finalizada, compra, pagamento
  part: entrada, saída, tomada, teclado, escada, ar condicionado, comando, fluido, trocador, soldador

fr:
  stemmer: french
  head: first
  replace: change, changé, changer, changement, chgt, remplac*, échange, install*
  repair: répar*, réglage, régl*, resserrage, serrage, soudure, remise en état, remise en place, déblocage, débouchage, réinitialis*, éliminer, élimination, dépannage, réarmement, correction, fixation
  inspect: vérif*, contrôle, contrôler, control, inspect*, diagnos*, essai, essaie, test, recherche
  service: nettoy*, graissage, vidange, remplissage, appoint, entretien, purge
  other: démont*, montage, remontage, modifi*, retour, dépose, mise en place, changement de série, intervention
  general: panne, défaut, problème, pb, erreur, hs, défectueu*, dysfonctionnement, fonctionne*, marche, arrêt, anomalie
  state: bloqué, bloquée, blocage, coincé, coincée, cassée, usée, bouché, bouchée, coupé, coupure, chauffe, manque, dégradé, déréglé, tordu, percé, bas, basse
  endings: ee, ees
  not: ne, n, pas, sans
  side: gauche, droit, droite, avant, arrière, côté, supérieur, inférieur, nouveau, numéro, position, premier
  join: de, du, des, d, la, le, les, l
  weak: huile, air, eau, graisse
  vague: machine, équipement, système, mécanique, électrique, général, autre, divers, ligne, poste, alarme, pièce, partie, état, niveau, normal, normale, initial, initiale
  little: à, au, aux, en, et, ou, sur, sous, dans, par, pour, avec, un, une, est, sont, a, se, qui, que, plus, suite, après, voir, ok, min
  part: changement d outil, changement d outils, changement outil, changement outils, changement de palette, changement palette, changeur, entrée

de:
  stemmer: german
  verbs: last
  head: last
  replace: "*tausch, *tauschen, *tauscht, *wechsel, *wechseln, *wechselt, ersetz*, erneuer*, eingebaut"
  repair: repar*, instand*, eingestellt, einstellen, nachgezogen, nachziehen, geschweißt, schweißen, behoben, befestig*, justier*, quittiert
  inspect: prüf*, geprüft, überprüf*, kontroll*, inspektion, fehlersuche
  service: gereinigt, reinig*, geschmiert, abschmieren, wartung, nachgefüllt, nachfüllen
  other: ausgebaut, umbau, montage, demontage, rüsten
  general: defekt, störung, gestört, fehler, ausfall, ausgefallen, kaputt, problem, funktion, funktioniert, schaden, fehlerhaft
  state: klemmt, blockiert, fehlt, leer, lose, heiß, laut, verschmutzt, verbogen, rutscht, schleift, abgerissen, abgebrochen, hängt
  not: nicht, kein, keine, ohne
  side: links, rechts, linke, linker, rechte, rechter, vorne, vorn, hinten, oben, unten, seite, neu, neue, nr, pos
  weak: öl, luft, wasser, fett
  vague: maschine, anlage, system, mechanisch, elektrisch, allgemein, sonstige, sonstiges, linie, teil, meldung
  little: der, die, das, den, dem, des, ein, eine, und, oder, an, am, auf, in, im, von, vom, zu, zum, zur, mit, bei, beim, für, nach, ist, sind, war, wurde, hat, wegen, sich, bitte, min

it:
  stemmer: italian
  head: first
  replace: sostitu*, cambi*, install*
  repair: ripar*, regolazione, regolat*, saldat*, serraggio, ripristin*, sistemat*
  inspect: controll*, verific*, ispezion*, prova
  service: puliz*, pulit*, lubrific*, rabbocco, manutenzione
  other: smont*, montaggio, modific*
  general: guasto, guasta, errore, problema, anomalia, funziona*, fermo, difettos*, malfunzionamento
  state: rotto, rotta, rottura, perdita, perde, blocco, usura, rumore, manca, basso, bassa
  endings: ato, ata, ati, ate
  not: non, senza
  side: sinistr*, destr*, sx, dx, lato, anteriore, posteriore, nuovo, nuova
  join: di, del, della, dello, dei, delle, dell, il, lo, la, l
  weak: olio, aria, acqua
  vague: macchina, impianto, sistema, meccanic*, elettric*, generale, altro, linea, allarme, allarmi
  little: a, al, alla, e, in, su, sul, sulla, da, dal, dalla, per, con, nel, nella, un, una, è, si, che, sotto, sopra

nl:
  stemmer: dutch
  verbs: last
  head: last
  replace: vervang*, gewisseld, wisselen
  repair: repar*, gerepareerd, herstel*, afgesteld, afstellen, vastmaken, vastgezet, gelast, gereset
  inspect: controle*, gecontroleerd, inspect*, getest, onderzoek
  service: reinig*, gereinigd, schoongemaakt, gesmeerd, onderhoud
  general: storing, defect, kapot, fout, probleem, werkt, uitgevallen, stuk
  state: lek, lekkage, lekt, versleten, vast, los, verstopt, beschadigd, verbroken, gescheurd
  not: niet, geen, zonder
  side: links, rechts, linker, rechter, voor, achter, boven, onder, nieuwe
  weak: olie, lucht, water
  vague: machine, installatie, systeem, mechanisch, elektrisch, algemeen, overig, lijn, melding
  little: de, het, een, en, of, van, in, op, aan, bij, met, na, naar, is, zijn, door, te, uit

pl:
  stemmer: polish
  head: first
  replace: wymian*, wymieni*
  repair: napraw*, regulacja, spawanie, dokręc*
  inspect: sprawdz*, kontrola, przegląd, diagnos*
  service: czyszcz*, smarowanie, uzupełni*, konserwacja
  general: awaria, usterka, błąd, problem, działa, uszkodz*, niesprawn*
  state: wyciek, zerwan*, pękni*, zużyt*, zablokow*, zacię*, urwan*
  not: nie, brak, bez
  side: lewy, lewa, lewej, prawy, prawa, prawej, przód, tył, nr
  weak: olej, oleju, powietrza, wody
  vague: maszyna, maszyny, układ, układu, linia, linii, inne
  little: w, z, na, do, i, od, po, przy, się, jest, oraz

ru:
  stemmer: russian
  head: first
  replace: замен*, установк*, установлен*
  repair: ремонт*, регулировк*, протяжк*, поджати*, подтяжк*, сварк*, сварочн*, восстанов*, устранени*, настройк*, выравнивани*, перезагрузк*
  inspect: осмотр*, проверк*, диагностик*, замер*, ревизи*, забор проб
  service: чистк*, очистк*, смазка, долив*, заправк*, промывк*, обслуживани*, то
  other: монтаж*, демонтаж*, снятие
  general: отказ*, неисправ*, ошиб*, авари*, поломк*, дефект*, работает, сбой, сбои, выход из строя, остановк*, простой
  state: низк*, высок*, отсутств*, стук*, разрушени*, нагрев*
  endings: ется, ются, лся, лась
  not: не, нет, без
  side: лев*, прав*, передн*, задн*, верхн*, нижн*, посторонн*
  weak: масло, масла, воздуха, воды, топлива
  vague: оборудовани*, систем*, машина, эл, работы, работ, прочее, прочие
  little: в, во, на, по, с, со, и, из, за, от, до, для, при, под, над, к, у, о, после, литров, литра, л, мин, ч, фиксиру*, участке, км

tr:
  stemmer: turkish
  verbs: last
  head: last
  replace: değiş*, yenilen*, takıldı
  repair: tamir*, onar*, kaynak, ayarlandı, ayarı, sıkıldı, giderildi, düzeltil*, reset*
  inspect: kontrol*, incele*, test, tespit*, görüldü
  service: temiz*, yağlama, yağlandı, bakım*
  other: söküldü, montaj*
  general: arıza*, hata, hatası, sorun*, problem*, çalışmıyor, bozuk, duruş*, durdu, yok
  state: düşük, yüksek, kırık, kopuk, kaçak, kaçağı, sızıntı*, gevşek, aşınma, yırtık, patlak, sıkışma, ses, deforme, zayıf, çatlak
  endings: yor, di, du, ti, tu, mis, mus, mistir, mustur, mektedir, maktadir
  side: sol, sağ, ön, arka, alt, üst, nolu, no, yeni
  weak: yağ, hava, su
  vague: makine, makina, araç, sistem, sistemi, mekanik*, elektriksel, elektrik, genel, diğer, açıklama
  little: >-
    ve, ile, için, bir, bu, de, da, den, dan, dk, dakika, saat, defa, adet, nedeni, nedeniyle, sebebiyle, dolayı, sonra, var, yapıldı, yaptı, alınmıştır, kendi, kendine, edildi, oldu, veriyor, vermektedir, üzeri, üstü

id:
  stemmer: indonesian
  head: first
  replace: ganti, diganti, mengganti, penggantian, pergantian, pasang, pemasangan
  repair: perbaik*, diperbaiki, las, setting, setel, stel, kencangkan
  inspect: cek, pengecekan, periksa, pemeriksaan, inspeksi
  service: bersihkan, pembersihan, servis, perawatan, tambah
  general: rusak, kerusakan, gangguan, masalah, bermasalah, berfungsi, kendala
  state: lepas, mati, nyangkut, bengkok, kotor, lemah, drop, kurang, habis, terbakar, aus
  not: tidak, tdk, gak, belum
  side: kiri, kanan, depan, belakang, atas, bawah, sebelah, baru
  weak: oli, angin, solar
  vague: mesin, alat, mekanik, elektrik, lain
  little: dan, di, ke, dari, yang, yg, pada, untuk, dengan, karena, ada, bisa, mau, sudah, banyak, tunggu

zh:
  head: last
  replace: 更换, 换, 安装
  repair: 维修, 修复, 修理, 检修, 调整, 焊接, 紧固, 恢复, 抢修, 处理
  inspect: 检查, 点检, 排查, 检测, 待查
  service: 保养, 清理, 清洗, 加油, 维护, 预防性
  other: 拆除, 改造, 制作, 拆
  general: 故障, 异常, 损坏, 坏了, 坏, 问题, 失灵, 不管用, 不好使, 不工作, 不能用, 报警
  state: 漏油, 漏水, 漏气, 漏电, 断了, 断, 卡住, 掉落, 脱落, 打不开, 不转, 不动, 不亮, 不升温, 不加热, 不启动, 无法启动, 没电
  not: 不, 无法, 没有, 无, 没
  side: 左, 右, 号
  weak: 油, 水, 气
  vague: 设备, 系统, 机器
  little: 的, 了, 和, 在, 有, 处, 被, 到, 至, 及, 需要, 需, 车间, 号线, 原因, 结果, 一, 二, 三, 四, 五, 六, 七, 八, 九, 十, 两
  part: 换热器, 断路器, 换向阀, 不锈钢, 处理器

ko:
  verbs: last
  head: last
  replace: 교체, 교환, 설치
  repair: 수리, 보수, 용접, 조정, 수정, 조치, 복구
  inspect: 점검, 확인, 측정, 검사
  service: 청소, 보충, 주유, 정비
  other: 해체, 이설, 철거, 제작, 이동, 연결
  general: 고장, 불량, 이상, 에러, 오류, 안됨, 작동안됨
  state: 단선, 빠짐, 끊어짐
  side: 좌측, 우측, 상부, 하부, 호기
  vague: 설비, 기계, 전기, 기타, 작업
  little: 및, 후, 등, 관련, 완료, 예정
