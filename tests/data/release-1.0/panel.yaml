epdwave_panel: 1
name: frozen
description: uses every key of format 1 but otp_layout
controller: ssd1680
width: 128
height: 296
temperature: [0C, 50C]
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, red: 4V, vcom: -1V}
end: normal
limits: {vcom: [-2V, -0.5V]}
registers:
  0x01: "27 01 00"
  0x3c: [0x05]
