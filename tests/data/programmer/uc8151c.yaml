epdwave_panel: 1
name: test-uc8151c
controller: uc8151c
width: 104
height: 212
frame_rate: 50Hz
voltages: {gate: 16V, high: 11V, low: -11V, red: 4V, vcom: -1V}
