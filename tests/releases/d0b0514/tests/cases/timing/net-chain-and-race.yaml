# lasts 4: quick 0-3, slow 0-4, x 0-1, y 1-4
net:
  places:
    s: start
    quick: {wait: 3s}
    slow: {wait: 9s}
    x: {color: red, for: 1s, async: true}
    y: {color: blue, async: true}
    e: end
  transitions:
    open: {in: [s], out: [quick, slow, x]}
    xy: {in: [x], out: [y]}
    close: {in: [quick, slow], stop: [x, y], out: [e], sync: first, grace: 1s}
