# It fills the screen, and only Ctrl+Shift+Q quits. To try it in a window, play it with `--controls player`.
controls: kiosk
loop: true
theme: dark
transition: fade

play:
  - slide: |
      # Welcome
      Touch the screen to begin
    until: next

  # When a visitor walks away, the timeouts lead back to the welcome.
  - show:
      - slide: "# What would you like to know?"
    timeout: 30s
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
            timeout: 20s
      - label: What to see
        again: true
        play:
          - slide: |
              # What to see
              - The great hall, straight ahead
              - The garden, through the door on your left
            until: next
            timeout: 20s
      - label: Finish
