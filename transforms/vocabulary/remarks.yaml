# Words in remarks. A site adds its own under `subsystems` and `modes` in site.yaml, and those beat these.
#
# `names` say outright which system it is, and beat `parts`, which beat `places`, which beat `areas` (where
# on the machine it was): "grease line on bucket" is Lubrication, and "bucket cylinder" Hydraulic. A longer phrase hides the
# words inside it. A remark with two subsystems of the same rank gets neither. Phrases under `none` only
# hide their words. Plurals, and one slip in a word of six letters or more, are understood.

subsystems:
  any:
    Hydraulic:
      names:
        en: hydraulic, hyd, hydr, hydro, hyds, power pack, powerpack
        other: hidraulic*, hydraulik*, hydraulique, гидравл*, гидро*, hidrolik, hidraulik, 液压, 유압
      parts: >-
        cylinder, cyl, ram, accumulator, accum, servo, relief valve, control valve, cilindro, *zylinder, vérin, цилиндр*, рвд, silinder,
        油缸, 실린더
    Lubrication:
      names:
        en: grease, greaser, greasing, gease, lube, lub, luber, autolube, lubrication, lubricator, lincoln
        other: engrase, grasa, lubricación, graxa, lubrificação, schmier*, graissage, смазк*, gemuk, pelumas*, 润滑, 윤활, 그리스
    Electrical:
      names:
        en: electrical, electric, elec, elect, wiring, rewire, wireing, harness
        other: electric*, eletric*, elektr*, électrique, электр*, listrik, kelistrikan, 电气, 전기
      parts:
        en: >-
          wire, cable, cable reel, socket, fuse, relay, contactor, circuit breaker, transformer, switchgear, mcc, vsd, vfd, speed drive, frequency drive, servo drive, inverter, soft starter,
          plc, battery, batteries, batt, alternator, alt, earth leakage, earth fault, short circuit, power supply, power dip, power failure, power outage,
          power cut, power trip, isolator, lighting, lamp, headlight, worklight, work light, beacon, bulb, globe, horn, ups, substation
        other: >-
          fusible, batería, alternador, variador, cabo, fusível, bateria, inversor, disjuntor, *kabel, sicherung, batterie, umrichter, stromausfall,
          disjoncteur, variateur, кабел*, аккумулятор*, генератор*, aki, lampu, 电缆, 变频器, 电源, 케이블, 인버터, 배터리, 정전
    Pneumatic:
      names: pneumatic, air cylinder, compressed air, neumática, neumáticas, pneumátic*, pneumatik*, pneumatique, пневм*, pnömatik, 气缸, 气动, 공압
    Brake:
      names: brake, braking, handbrake, retarder, freno, freio, *bremse, brems*, frein, тормоз*, rem, 制动, 刹车, 브레이크
    Fire suppression:
      names: >-
        fire suppression, fire supression, suppression, fire system, fire sys, fire alarm, fire bottle, extinguisher, afff, sprinkler, deluge,
        extintor, incendio, feuerlösch*, пожаротуш*, apar, 灭火, 소화기
    none:
      parts: see text, fire up, stop leak

  mobile:
    Engine:
      names: >-
        turbo, turbocharger, radiator, coolant, exhaust, muffler, fuel, diesel, aftercooler, after cooler, intercooler, air cleaner, aircleaner,
        air filter, precleaner, pre cleaner, water pump, waterpump, cylinder head, cyl head, crankshaft, crankcase, camshaft, fan belt, engine oil, eng oil,
        radiador, refrigerante, combustible, combustível, escape, kühler, kraftstoff*, radiateur, радиатор*, топлив*, турбин*, двс, solar, 涡轮, 燃油, 散热器, 연료
      parts: >-
        piston, thermostat, sump, header tank, throttle, governor, rocker, intake, flywheel, v belt, vee belt, drive belt, water leak, cooling system,
        fuel injector, engine fan, cooling fan, fan, engine mount, won t start, wont start, not starting, will not start, centrifuge, centrifugal filter, prelube
      places: engine, eng, motor diesel, moteur, двигател*, mesin, 发动机, 엔진, belt, pulley, tensioner, injector
    Hydraulic:
      parts: >-
        main pump, mainpump, pilot, swash, spool, mcv, valve block, valve bank, hp filter, h p filter, hp screen, high pressure filter, oil cooler,
        fan motor, cooling fan motor, fan pump, engine fan pump, float valve, logic block, slew pump, swing pump, steering, suspension, strut, hoist, rotary joint, rotary distributor, anti cav, case drain,
        boom hose, stick hose, bucket hose, clam hose, crowd hose, slew hose, swing hose, travel hose, boom pipe, stick pipe, bucket pipe, clam pipe,
        steel pipe, steel line, stauff, blown hose, burst hose, hose blown, hose burst, blown o ring, blown oring, cooling pump
      places: hose, hosing, o ring, oring, pump, valve, manguera, mangueira, *schlauch, flexible, шланг*, selang, 软管, 油管, 호스
    Transmission:
      names: >-
        transmission, trans, gearbox, gear box, gearcase, g box, final drive, f drive, torque converter, differential, diff, driveline, drive line,
        pto, p t o, propel box, slew box, slewbox, swing box, slew drive, swing drive, pump drive, splitter box, drop box, dropbox, transmisión, transmissão, mando final,
        *getriebe, boîte de vitesses, трансмисс*, кпп, редуктор*, transmisi, gardan, 变速箱, 传动, 변속기
      parts: >-
        axle, clutch, drive shaft, driveshaft, prop shaft, uni joint, universal joint, gear, coupling, travel motor, propel motor, track motor,
        slew motor, swing motor, drive motor, slew ring, slew bearing, swing bearing
    Tyre/Wheel:
      names: tyre, tire, neumático, llanta, pneu, *reifen, шина, шины, 轮胎, 타이어
      parts: wheel, rim, wheel nut, wheel stud, rueda, roda, roue, колес*, ban
    Undercarriage:
      names: undercarriage, under carriage, oruga, esteira, laufwerk, chenille, гусениц*, 履带
      parts: track, roller, idler, sprocket, grouser, track pad, track shoe, track frame, tumbler
    Body:
      parts: >-
        tooth, teeth, tip, adaptor, lip, shroud, cutting edge, wear plate, wear package, wear strip, heel block, keeper, canopy, tray, dump body,
        diente, dente, zahn, зуб*, kuku, 斗齿
      areas: bucket, bkt, clam, body, blade, ripper, balde, cucharón, caçamba, schaufel, löffel, godet, ковш*, 铲斗, 버킷
    Cab:
      names: >-
        air con, aircon, a c, ac, air cond, air conditioner, a conditioner, air conditioning, airconditioner, airconditioning, pressuriser, pressurizer, windscreen,
        windshield, wiper, seat belt, seatbelt, two way, radio, aire acondicionado, ar condicionado, klimaanlage, кондиционер*, 空调, 에어컨
      parts: seat, window, mirror, blind, sunblind, visor, heater, glass, speaker, aerial, camera, asiento, assento, сиден*
      areas: cab, cabin, door, dash, cabina, cabine, kabine, кабин*, kabin, 驾驶室
    Mechanical:
      parts: >-
        chassis, frame, structure, structural, carbody, car body, counterweight, articulation, oscillation, handrail, hand rail, ladder, stair, stairway,
        step, walkway, platform, deck, chasis, chassi, rahmen, рама, рамы
      areas: boom, stick, dipper, pin, bush, bushing, pluma, lança, ausleger, стрел*
    Electrical:
      parts: >-
        light, lts, sensor, sender, switch, starter, starter motor, jump start, jump starting, jumpstart, e stop, emergency stop, ignition, joystick, joy stick, gauge, guage, tacho, ecm, ecu,
        датчик*, стартер*, 传感器, 센서
    none:
      parts: >-
        warning light, light on, light coming on, light is on, contamination light, amber light, sight glass, engine bay, engine room, pump bay,
        pump room, dip stick, valve seat, fuel truck, washdown hose, wash down hose, hose reel, fire stop

  bulk:
    Belt:
      names: splice, splicing, belt joint, belt clip, vulcanis*, vulcaniz*, empalme, emenda, стык*, sambungan, 接头
      parts: belt torn, belt tear, belt rip, belt sway, belt drift, belt tracking, off track, tracking, mistracking, belt slip
      places: belt, belting, correa, cinta, faja, banda, correia, *gurt, bande, лент*, sabuk, 皮带, 胶带, 输送带, 벨트
    Idlers:
      names: idler, roller, polín, polines, rodillo, rolete, *rolle, rouleau, ролик*, 托辊, 롤러, 아이들러
    Pulleys:
      names: pulley, lagging, polea, tambor, polia, *trommel, tambour, барабан*, 滚筒, 풀리
      parts: take up, takeup, counterweight, tensioner, drum
    Chutes:
      names: chute, hopper, tolva, tolvin, moega, schurre, trichter, goulotte, trémie, течк*, бункер*, 溜槽, 料斗, 슈트, 호퍼
      parts: skirt, skirting, bin, bunker, silo, transfer point
    Cleaners:
      names: scraper, belt cleaner, plough, plow, raspador, abstreifer, racleur, скреб*, 清扫器, 스크레퍼
    Crusher:
      parts: mantle, concave, jaw, blow bar, hammer, toggle
      places: crusher, sizer, chancador, trituradora, britador, brecher, concasseur, дробилк*, 破碎机
    Screen:
      parts: screen panel, screen deck, exciter, mesh
      places: screen, harnero, zaranda, peneira, *sieb, crible, грохот*, 振动筛
    Feeder:
      places: feeder, alimentador, питател*, 给料机

  fixed:
    Drive:
      names: >-
        gearbox, gear box, g box, reducer, coupling, backstop, holdback, v belt, vee belt, drive belt, reductor, redutor, acoplamiento, acoplamento,
        *getriebe, kupplung, réducteur, accouplement, редуктор*, муфт*, kopling, 减速机, 减速器, 联轴器, 감속기, 커플링
      parts: motor, mtr, gear, sprocket, chain, moteur, двигател*, электродвигател*, привод*, antrieb*, rantai, 电机, 모터
      places: drive, shaft
    Bearings:
      places: bearing, brg, plummer block, rodamiento, rolamento, mancal, *lager, roulement, palier, подшипник*, 轴承, 베어링
    Controls:
      names: >-
        sensor, switch, pull cord, pullcord, pull wire, pullwire, lanyard, e stop, estop, emergency stop, interlock, encoder, transmitter, probe,
        detector, instrument, instrumentation, scada, weightometer, belt scale, proximity, prox, photocell, capteur, *schalter, датчик*, 传感器, 开关,
        센서, 스위치
    Pumps and pipes:
      parts: impeller, gland, mechanical seal, pipe, pipeline, piping, valve, flange, válvula, tubería, *ventil, vanne, клапан*, задвижк*, pipa, 阀, 밸브, 배관
      places: pump, bomba, *pumpe, pompe, насос*, pompa, 泵, 펌프
    Structure:
      parts: structure, gantry, stringer, walkway, handrail, guard, estructura, estrutura
    # A tyre in a fleet that the remarks don't show, or else pneumatic.
    none:
      parts: neumático

# The words, in remarks or in the machines' names, that show what kind of plant it is. The subsystems under `mobile` and
# `bulk` are used only where they do. Those under `fixed` fit any factory.
shown_by:
  mobile: >-
    placa, frota, veículo, vehículo, truck, dozer, excavator, grader, loader, shovel, lhd, dumper, tractor, bus, vehicle, bucket, boom, tyre, tire, engine, cab, cabin, radiator, turbo, exhaust, steering,
    undercarriage, final drive, axle, windscreen, wiper, alternator, differential, transmission, suspension, camión, excavadora, cargador frontal, llanta, balde, oruga,
    radiador, cabina, diferencial, suspensión, parabrisas, limpiaparabrisas, neumáticos, rodado, mando final, aceite motor, aceite de motor, caminhão, trator, escavadeira, carregadeira, colhedora, pneu, caçamba, embreagem, cabine, farol, lkw, bagger, radlader,
    reifen, camion, godet, chenille, самосвал*, экскаватор*, бульдозер*, двс, кабин*, ковш*, шина, шины, kamyon, lastik, kabin, ban, 轮胎, 发动机, 驾驶室, 铲斗, 타이어, 엔진, 버킷
  bulk: >-
    conveyor, cv, idler, chute, splice, splicing, crusher, stacker, reclaimer, tippler, lagging, scraper, skirt, pull cord, belt sway, belt tracking, coal, ore, chancador,
    trituradora, polín, polines, tolva, harnero, britador, rolete, moega, peneira, fördergurt, tragrolle, schurre, brecher, concasseur, goulotte, конвейер*, дробилк*, течк*, грохот*,
    托辊, 输送带, 破碎机, 溜槽, 컨베이어, 슈트

# `onset` follows the belt study of Bugarić and others: tears, punctures, impacts and joint damage are sudden;
# wear, deterioration and replacement at the annual overhaul are gradual. `words` beat `signs`, and then the first wins.
modes:
  Leak:
    words: leak*, weep*, seep*, fuga, vazamento, leck*, undicht*, fuite, течь, утечк*, bocor, kebocoran, 漏, 泄漏, 누유, 누수, 누설
  Burst:
    onset: sudden
    words: burst, blown, blowen, blew, rupture*, reventad*, estourad*, geplatzt, éclaté, 爆
  Crack:
    words: crack*, fisura*, grieta*, trinca*, fissure*, трещин*, retak, 裂纹, 开裂, 균열, 크랙
  Tear:
    onset: sudden
    words: tear, torn, tore, rip, ripped, rasgad*, rasgo, gerissen, *riss, déchir*, порыв*, разрыв*, порез*, sobek, robek, 撕裂, 찢어짐
  Puncture:
    onset: sudden
    words: puncture*, holed, flat tyre, flat tire, pinchazo, furo, furado, crevaison, прокол*, пробой, 펑크
  Joint damage:
    onset: sudden
    words: >-
      joint damage, joint failure, joint failed, splice damage, splice damaged, splice failure, splice failed, splice opened, splice open,
      splice lifting, damaged splice, damaged joint
  Impact:
    onset: sudden
    words: impact, collision, accident, acc damage, rock damage, struck, golpe, impacto, colisão, удар*
  Wear:
    onset: gradual
    words: wear, worn, wearing, abrasion, desgast*, verschlei*, verschlissen, usure, usé, износ*, изнош*, aus, 磨损, 마모
  Deterioration:
    onset: gradual
    words: deteriorat*, perished, ageing, aging, corroded, corrosion, rust, rusted, fatigue, corrosão, korrosion, корроз*, 老化, 腐蚀, 부식, 노후
  Planned replacement:
    onset: gradual
    words: annual maintenance, annual overhaul, investment replacement, end of life
  Breakage:
    words: broken, broke, snapped, sheared, busted, smashed, roto, rota, rotura, quebrad*, gebrochen, *bruch, cassé, слом*, обрыв*, patah, putus, pecah, 断裂, 파손
  Blockage:
    words: >-
      blocked, blockage, blocking, choke*, clogged, plugged, bogged, jam, jammed, jamming, restriction, atollo, atasc*, obstru*, entupi*, verstopf*,
      bourrage, забив*, заштыб*, засор*, tersumbat, buntu, 堵, 堵塞, 막힘
  Seizure:
    words: seized, seize, seizure, stuck, sticking, trabad*, travad*, festgefressen, grippé, заклин*, macet, 卡死, 고착
  Misalignment:
    words: >-
      misalign*, off track, mistrack*, tracking, sway, drift, run off, desaline*, desalinh*, schieflauf, déport, сход, 跑偏, 사행
  Overheating:
    words: overheat*, over heating, overtemp*, high temp, hot, sobrecalent*, superaquec*, überhitz*, surchauffe, перегрев*, panas, 过热, 高温, 과열
  Vibration or noise:
    words: vibrat*, noise, noisy, knocking, rattle, vibración, vibração, ruido, geräusch*, bruit, вибрац*, шум, getaran, 振动, 异响, 진동, 소음
  Loose or missing:
    words: loose, missing, lost, fallen, fell, suelto, solto, locker, desserré, ослаб*, kendor, longgar, hilang, 松动, 풀림
  Contamination:
    words: contaminat*, contam
  Burn-out:
    words: burnt, burned, quemad*, queimad*, durchgebrannt, grillé, сгорел*, terbakar, 烧毁, 소손
  Trip:
    signs: trip, tripped, tripping, overload*, sobrecarga, desarme, überlast*, ausgelöst, déclench*, перегруз*, 跳闸, 过载, 트립, 과부하
  No start:
    signs: won t start, wont start, not starting, will not start, no start, jump start, no arranca, não liga, не запускается
  Damage:
    signs: damage, damaged, bent, dañad*, danificad*, beschädigt, endommagé, поврежд*, 损坏, 손상
  none:
    words: >-
      wear plate, wear package, wear strip, wear pad, impact idler, impact roller, impact bed, earth leakage, stop leak, rip detector, rip switch,
      sway switch, drift switch, lost power, lost pwr, lost heartbeat, lost signal, lost comm*, lost connection, lost gps, hot water, hot air

# Parts of which a machine has several, so that the gaps between their failures are not lives.
like_parts:
  en: tyre, tyres, tire, tires, idler, idlers, roller, rollers, liner, liners, tooth, teeth, injector, injectors, screen panel, screen panels
  es: neumático*, neumatico*, llanta*, polín, polin, polines, rodillo*, revestimiento*, diente, dientes, inyector*
  pt: pneu, pneus, rolete*, revestimento*, dente, dentes, injetor*
  other: galet*, injecteur*, reifen, tragrolle*, шина, шины, ролик*, футеровк*, форсунк*, lastik, lastiği, 轮胎, 托辊, 衬板, 타이어

# Which of several like parts. `number` stands before the figure, as the part's own name may.
positions:
  left: left, left hand, lh, l/h, l.h, lhs, lf, lr, fl, rl, lfo, lfi, lro, lri, izq, izquierd*, esquerd*, gauche, links, linke*, sinistr*, лев*, kiri, 左, 좌측
  right: right, right hand, rh, r/h, r.h, rhs, rf, rr, fr, rfo, rfi, rro, rri, derech*, direit*, droit, droite, rechts, rechte*, destro, destra, прав, правый, правая, правой, правого, sağ, kanan, 右, 우측
  front: front, lf, rf, fl, fr, lfo, lfi, rfo, rfi, delanter*, dianteir*, avant, vorn, vorne, anteriore, передн*, depan, 左前, 右前
  rear: rear, lr, rr, rl, lro, lri, rro, rri, traser*, traseir*, arrière, hinten, posteriore, задн*, arka, belakang, 左后, 右后
  inner: inner, inside, lfi, rfi, lri, rri, interior, intérieur, innen
  outer: outer, outside, lfo, rfo, lro, rro, exterior, extérieur, außen
  upper: upper, superior, supérieur, oben, верхн*
  lower: lower, inferior, inférieur, unten, нижн*
  number: position, positions, pos, posn, posición, posicion, posição, posizione, позиция, поз, no, nr

# A stop that no repair would cure: for want of material or people, or called in error. Those under `ending` count only at
# a remark's end or before "from", as in "socket delay" and "rack nil from supplier", since a time delay relay is a part.
no_fault:
  anywhere: >-
    shortage, manpower, no operator, no material, material issue, material problem, out of stock, no stock, falta de material,
    falta de personal, falta de operador, falta de pessoal, manque de personnel, manque de matière, materialmangel, personalmangel,
    缺料, 待料, wrong breakdown, wrong entry, wrong trigger, wrong call, wrong msg, wrong message, wrong notification, raised in error,
    raised by mistake, duplicate entry
  ending: delay, nil

# Everyday words, which are neither misspelt parts nor worth listing as unmatched.
ordinary: >-
  the, and, for, with, from, not, non, has, had, have, was, were, are, all, out, off, due, see, text, new, old, both, left, right, front, rear, top, side,
  lhs, rhs, upper, lower, inner, outer, bottom, back, under, over, near, after, before, between, into, around, down, low, high, needs, need, required,
  requires, replace, replaced, replacing, replacement, repair, repairs, repaired, change, changed, changeout, fit, fitted, refit, fix, fixed, check,
  checked, inspect, install, remove, removed, adjust, clean, cleaned, tighten, investigate, rectify, reseal, fault, faults, faulty, failed, failure,
  problem, problems, working, work, wont, won, will, machine, unit, system, completed, again, two, one, per, coming, getting, running, start, started,
  starting, stop, stopped, broke, housing, manual, locked, tipping, cooler, filter, fitter, fitting, header, heading, holder, slider, string, spring, bracket, socket, packet, slight,
  center, centre, render, tender, sealing, heating, bleeding, breaking, boring, clearing, cleaner, scrape, scrapped, rolled, pulled, switched, stream,
  driver, tripper, tracks, trucking, locking, looking, wearing, warning, blowing, backing, mounted, general, service, shift, del, con, por, para, que,
  los, las, com, und, der, die, das, von, mit, les, des, sur, dan, yang, ganti, cambio, troca, замена, ремонт
