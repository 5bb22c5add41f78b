epdwave_panel: 1
name: test-ssd1680
controller: ssd1680
width: 128
height: 296
voltages: {gate: 20V, high: 15V, low: -15V, red: 5V, vcom: -1V}
