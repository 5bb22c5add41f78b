# Full refresh, about 1.2 s. Not tried on glass.
# The 15-frame swings are the timing of Waveshare's and GxEPD2's drivers.
epdwave: 1
name: gdeh029a1-full
panel: GDEH029A1
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V}

let:
  swing: 15  # one phase of this chip; it has twenty and no repeats

# Every pixel goes to the opposite colour, is shaken, and is then driven home.
drive:
  to_black: L$swing H$swing L$swing H$swing G1
  to_white: H$swing L$swing H$swing L$swing G1
