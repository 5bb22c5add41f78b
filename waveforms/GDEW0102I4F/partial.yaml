# Partial update, about 1.3 s. Not tried on glass.
# The rate and the one-second push are the timing of Good Display's demo code.
epdwave: 1
name: gdew0102i4f-partial
panel: GDEW0102I4F
frame_rate: 15Hz
voltages: {gate: 16V, high: 11V, low: -11V}
border: rest  # it never changes colour, so a push on it would never be paid back

let: {nudge: 1, push: 15}

# A nudge the wrong way loosens the ink. This chip leaves unchanged pixels at rest.
drive:
  black_to_white: H$nudge L$nudge L$push
  white_to_black: L$nudge H$nudge H$push
