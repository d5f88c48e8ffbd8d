# It fills the screen, and only Ctrl+Shift+Q quits. To try it in a window, play it with `--controls player`.
controls: kiosk
loop: true
theme: dark
transition: fade
require: [{unattended: 30s}]   # `mpn check` proves it

play:
  - slide: |
      # Welcome
      Touch the screen to begin
    until: next

  # Half a minute without a touch leads back to the welcome.
  - idle: 30s
    show:
      - slide: "# What would you like to know?"
    choose:
      - label: Opening hours
        again: true
        play:
          - slide: |
              # Opening hours
              | Day | Open | Closed |
              |---|--:|--:|
              | Tuesday to Friday | 10:00 | 17:00 |
              | Saturday and Sunday | 10:00 | 18:00 |
            until: next
            exit: {label: Home}
      - label: What to see
        again: true
        play:
          - slide: |
              # What to see
              - The great hall, straight ahead
              - The garden, through the door on your left
            until: next
            exit: {label: Home}
