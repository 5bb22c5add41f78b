# Full refresh, about 4.8 s. Not tried on glass.
# The 30-frame swings are the timing that Waveshare publishes for the similar GDEH0213B1.
epdwave: 1
name: epa122250a101a-full
panel: EPA122250A101A
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V}

let:
  swing: 30  # at most 31 fit one phase of this chip
  shakes: 3

# Every pixel goes to the opposite colour, is shaken, and is then driven home.
drive:
  to_black: L$swing | (H$swing L$swing)x$shakes | H$swing G1
  to_white: H$swing | (H$swing L$swing)x$shakes | L$swing G1
