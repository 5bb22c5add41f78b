# Full refresh, about 1.5 s. Not tried on glass.
# The lengths of the pushes and shakes are those of Waveshare's driver.
epdwave: 1
name: gdeh0154d67-full
panel: GDEH0154D67
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V}
end: normal

let: {push: 10, shake: 8}

# Every pixel goes to the opposite colour, is shaken, and is then driven home.
drive:
  to_black: L$push | (H$shake G1 L$shake G1)x3 | H$push G1
  to_white: H$push | (H$shake G1 L$shake G1)x3 | L$push G1
