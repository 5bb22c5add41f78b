# Narrow, so that its many refreshes are quick to simulate.
epdwave_panel: 1
name: test-ssd1673
controller: ssd1673
width: 8
height: 250
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V, vcom: 0x7b}
