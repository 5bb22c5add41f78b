# Full refresh, about 3.6 s. Not tried on glass.
# The 90-frame swing is the timing of Good Display's demo code.
epdwave: 1
name: gdew0102i4f-full
panel: GDEW0102I4F
frame_rate: 50Hz
voltages: {gate: 16V, high: 11V, low: -11V}

let: {swing: 1800ms}

# One swing to the opposite colour, and one home.
drive:
  to_black: L$swing H$swing
  to_white: H$swing L$swing
