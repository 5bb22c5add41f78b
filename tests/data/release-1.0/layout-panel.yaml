# The layout is made up, to hold the keys; no real uc8151d is known to have it.
epdwave_panel: 1
name: frozen-layout
controller: uc8151d
width: 152
height: 152
otp_layout:
  start: 0x020
  stride: 192
  tables: {vcom: {at: 8, length: 36}, ww: 44, bw: {at: 80, length: 36}, wb: 116, bb: 152}
  settings: {frame_rate: 0, gate: 1, high: 2, low: 3, vcom: 5}
  user_id: {at: 0x7e0, length: 16}
