# Real belt lives from Bugarić and others; SOURCE.txt has the credit.
name: Tamnava East overburden belts
registers:
  - files: registers/belts.csv
    columns: {asset: belt, installed: installed, removed: removed, mode: cause}
assets: assets.csv
operating_time: {utilisation: utilisation.csv}
mixtures:
  - {class: belt, sudden: [sudden], gradual: [gradual], size: length_m}
spares: {lead_time_days: 180}
