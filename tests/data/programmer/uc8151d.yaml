# The layout is the one that the simulator invents. No real chip is known to have it.
epdwave_panel: 1
name: test-uc8151d
controller: uc8151d
width: 152
height: 152
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V, red: 3V, vcom: -1V}
otp_layout:
  start: 0x020
  stride: 200
  tables: {vcom: {at: 8, length: 36}, ww: 44, bw: {at: 80, length: 36}, wb: 116, bb: 152}
  settings: {frame_rate: 0, gate: 1, high: 2, low: 3, red: 4, vcom: 5, gates_on: 6}
  fixed: {7: "00"}
  user_id: {at: 0x7e4, length: 12}
