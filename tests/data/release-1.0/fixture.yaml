epdprog: 1
pins: {cs: AD3, dc: AC0, busy: AC1, reset: AD5}
wires: 4
clock: {write: 3MHz, read: 500kHz}
vpp: {pin: AC7, active: low, voltage: 7.5V, settle: 25ms}
