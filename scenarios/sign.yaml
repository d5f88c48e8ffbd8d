# A lobby sign that keeps opening hours. To see it at another time: mpn play scenarios/sign.yaml --now 2027-03-01T16:59:40
title: Farm museum lobby
controls: kiosk
theme: dark
transition: fade
settings:
  alarm: {values: [off, on], key: f9}   # the remote control can raise it too
require: [{ends_within: 1min}, {step: today, lasts: 8s}]
x-band: &band {size: 5%, color: "#14181f", background: "#ffbe3d"}

schedule:
  - id: alarm
    when: {alarm: on}
    play: [{text: "Please leave the building\nby the nearest door", style: {size: 10%, bold: true, background: darkred}, for: 1min}]

  - id: open
    days: mon-sat
    from: "9:00"
    to: "17:00"
    play:
      - together:
          - each: {size: [100%, 90%], for: 8s}
            sequence:
              - id: today
                slide:   # an event with no date is on every day
                  - "# Today"
                  - {rows: events.csv, where: {date: [today, ""]}, as: "- **${row.time}** ${row.event}, ${row.place}"}
              - {image: ../media/field.svg, fit: cover, caption: The fields are through the door on your left}
          - {clock: "%H:%M", at: [0, 90%], size: [14%, 10%], style: {<<: *band, bold: true, color: white, background: black}}
          - {ticker: [We are open until 17:00, The café serves soup until 14:00, Please close the gates], at: [14%, 90%], style: *band}

  - id: closed
    play: [{slide: "# Closed\nMonday to Saturday, 9:00 to 17:00", for: 1min}]
