# Every band has its own length. The last is so long that one frame is under 1% of it.
epdwave: 1
let: {push: 3}
drive:
  to_black: L$push H$push
  to_white: H$push L$push
bands:
  - {up_to: -5C}
  - {up_to: 20C, let: {push: 5}}
  - {let: {push: 55}}
