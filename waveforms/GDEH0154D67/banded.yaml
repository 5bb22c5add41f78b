# Full refresh with temperature bands. Not tried on glass.
# Room temperature is as in full.yaml; the other lengths are only a place to start tuning.
epdwave: 1
name: gdeh0154d67-banded
panel: GDEH0154D67
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V}
end: normal

let: {push: 200ms, shake: 160ms, shakes: 3}

drive:
  to_black: L$push | (H$shake G1 L$shake G1)x$shakes | H$push G1
  to_white: H$push | (H$shake G1 L$shake G1)x$shakes | L$push G1

# Cold ink moves slowly, so it is pushed for longer and shaken more.
bands:
  - {up_to: 5C, let: {push: 800ms, shake: 400ms, shakes: 5}}
  - {up_to: 15C, let: {push: 400ms, shake: 240ms, shakes: 4}}
  - {up_to: 35C}
  - {up_to: 50C, let: {push: 160ms, shake: 120ms}}
