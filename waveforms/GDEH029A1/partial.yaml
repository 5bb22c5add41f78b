# Partial update, about 0.35 s. Not tried on glass.
# Sixteen driven frames, as in Waveshare's and GxEPD2's drivers.
epdwave: 1
name: gdeh029a1-partial
panel: GDEH029A1
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V}
border: rest  # it never changes colour, so a push on it would never be paid back

let:
  push: 16  # more than one phase holds, so the compiler splits it

# Unchanged pixels rest. Each push is paid back when the pixel next changes.
drive:
  black_to_white: L$push G1
  white_to_black: H$push G1
