# A lobby sign that keeps opening hours. To see it at another time: mpn play scenarios/sign.yaml --now 2027-03-01T13:59:55
title: Farm museum lobby
controls: kiosk
theme: dark
transition: fade
require: [{ends_within: 1min}]

schedule:
  - id: talk-today
    dates: 2027-03-01
    from: "14:00"
    to: "14:30"
    play: [{slide: "# Now in the barn\nA talk on the plough", for: 10s}]

  - id: open
    days: mon-sat
    from: "9:00"
    to: "17:00"
    play:
      - {slide: "# Welcome\nWe are open until 17:00", for: 6s}
      - {image: ../media/field.svg, for: 6s, motion: in, caption: The fields are through the door on your left}

  - id: closed
    play: [{slide: "# Closed\nMonday to Saturday, 9:00 to 17:00", for: 1min}]
