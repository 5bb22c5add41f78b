epdwave: 1
name: frozen
panel: panel.yaml
frame_rate: [50Hz, 100Hz, 50Hz]
voltages: {gate: 0x00, high: 15V, low: -15000mV, vcom: -0.8V}
end: keep
all_gates_on: [1ab]
let: {push: 10, shake: 80ms, shakes: 3}
drive:
  to_black: L$push | (H$shake G1 L$shake G1)x$shakes | H$push
  to_white:
    - H$push
    - (H$shake G1 L$shake G1)x$shakes
    - L$push
registers:
  0x3c: "80"
bands:
  - {up_to: 10C, let: {push: 24}, voltages: {vcom: -1.2V}}
  - {above: 15C, up_to: 50C, end: normal}
allow:
  temperature-coverage: never used between 10 and 15 C
raw: [{command: 0x32, byte: 149, mask: 0x0f, value: 0x01}]
