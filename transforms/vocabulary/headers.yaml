# Which concepts, from `concepts.yaml`, make a header name each role. `a + b` needs both, in any order, and `unit of
# time` is any word under `units` in `values.yaml`.
#
# A header `names` a role, `suggests` it or `hints` at it. Of its other words, those under `beside` change nothing,
# those under `against` all but rule the role out, and any others weaken it a little.

roles:
  id:
    names: order, event + number, stop + number, failure + number, work + number
    hints: number
    beside: number, code, work, maintenance, repair
    against: >-
      type, category, status, description, remark, date, time, asset, unit, machine_type, person, running, part, serial, count, cost, place, line, model, planned, priority, cause, tag,
      duration, unit of time, shift, created, closed, start, end

  asset:
    names: asset, unit + number, unit + name, unit + code, machine_type + number, machine_type + name, machine_type + code
    suggests: unit, machine_type, tag, asset + description
    hints: line, thing, place, system, serial
    beside: number, code, name, asset, unit, machine_type, tag, line, thing
    against: >-
      type, category, group, model, status, unit of time, time, date, duration, cost, priority, person, meter, count, part, measure, flag, mean, running, trade, shift, problem, remark, action,
      order, mode

  # What holds machines, and may each have one of the same name.
  asset_group:
    names: line, place
    beside: number, code, name
    against: type, category, failure, status, tag

  subsystem:
    names: part
    suggests: system
    beside: failure, category, group, name, code, remark, description, line, asset
    against: status, cost, unit of time, time, date, serial, life, count, number, priority, model, amount, type

  mode:
    names: mode, failure + code, problem + code
    suggests: cause, failure + type, stop + code, problem + type
    hints: failure + category
    beside: failure, stop, code, name, remark, description, time
    against: date, unit of time, duration, cost, person, place, asset, number, priority, count, category, group

  kind:
    names: >-
      order + type, order + category, work + type, maintenance + type, maintenance + category, repair + type, stop + type, stop + category, event + type, time + category,
      planned + unplanned, maintenance + unplanned, maintenance + failure, failure + status
    suggests: type, work + category, event + category, stop + group
    hints: category, group, event, status, cause, work, maintenance, trade, failure, stop, problem + type, planned, unplanned, code
    beside: name, code, description, stop, time, order, work, maintenance, category, type, event
    against: asset, unit, machine_type, place, part, model, priority, person, cost, shift, number, action, line, tag, date, measure, month, year, aside

  # A tick or a figure that says whether the machine stopped.
  stopped:
    names: asset + stop, line + stop, running + stop, unit + stop
    suggests: stop
    beside: flag, failure, time, duration, unit of time, total
    against: planned, unplanned, work

  status:
    names: status
    beside: order, work, system, person, name, code, description
    against: date, time, number, asset, machine_type, unit

  text:
    names: description, problem, failure + remark, failure + type + description
    suggests: remark, failure
    hints: action, repair, work, cause, event, maintenance
    beside: failure, problem, stop, time, work, event, description, remark, order, action, repair, cause
    against: asset, machine_type, place, line, tag, priority, status, type, category, code, measure, date, person, model, name, part, unit of time, duration

  cost:
    names: cost + total, cost + actual
    suggests: cost
    hints: amount
    beside: total, actual, repair, maintenance, order, work
    against: planned, measure, meter, code, type, stop, unit, count, number, category, mean, unit of time

  # Parts of a cost, added up where there is no total.
  cost_part:
    names: cost + supplies, cost + labour
    beside: actual, total
    against: planned, measure, code, type, unit, unit of time

  duration:
    names: stop + time, stop + duration, stop + unit of time, failure + time, failure + duration, failure + unit of time, stop + total, failure + total
    suggests: >-
      duration, stop, repair + time, repair + duration, repair + unit of time, maintenance + time, maintenance + unit of time, total + time, total + unit of time,
      restored + unit of time, restored + duration, action + duration
    hints: unit of time, time, total, failure
    beside: total, time, duration, unit of time, stop, failure, actual, asset, event, unplanned, repair
    against: >-
      planned, labour, running, mean, meter, cost, code, type, cause, category, number, between, waiting, start, end, closed, date, measure, count, shift, person, life, amount, flag, priority,
      year, month, status, order, aside, up

  # Hours of work, which are not hours of downtime. They are never used; the report says so.
  labour:
    names: labour
    beside: actual, unit of time, total, time
    against: cost, planned, amount

  installed:
    names: installed
    hints: fitted_on
    beside: date, time
  removed:
    names: removed
    hints: taken_off
    beside: date, time
  life:
    names: life
    beside: unit of time, total, actual
    against: planned, mean
  last_good:
    names: last_good
    beside: date, time, unit of time, meter, life, maintenance
  age:
    names: meter, asset + unit of time
    suggests: maybe_meter, odometer
    beside: unit of time, failure
    against: date, type, stop, repair
  tbf:
    names: between
    beside: unit of time, time, failure
    against: mean
  count:
    names: count
    beside: number, part, total

  year: {names: year}
  month: {names: month}
  day: {names: day}

# Headers that mark the header row of an asset list, or of a file of utilisation or meter readings.
side_table: asset, equipment, machine, class, in service, out of service, year, month, coefficient, utilisation, date, hours

# Words for a machine's model. The concept `model` is wider, and takes in its maker and its product.
models: model, modelo, modèle, modell, modello, mod equip, модель, 型号, 모델, fleet, flota

# A column that says which of several like parts.
positions: position, pos, posn, side, posición, posição, posizione, lado, côté, seite, позиция, posisi, 位置

# The units in which lost output is counted.
output_units:
  t: t, ton, tons, tonne, tonnes, tonnage, tn, mt, tonelada*, tonnen, тонн*, т, 吨, 톤
  MWh: mwh, мвт ч
  kWh: kwh, квт ч
  GWh: gwh
  m³: m 3, bcm
  kg: kg, кг
  units: units, pcs, pieces, unidades, piezas, peças, stück, шт, adet
