# first.yaml, with a version.
epdwave: 1
version: 38
let: {push: 10}
drive:
  to_black: L$push H$push
  to_white: H$push L$push
bands:
  - {up_to: 10C, let: {push: 12}}
  - {up_to: 80C}
