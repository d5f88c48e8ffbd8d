# A museum kiosk in three languages, with its objects in a spreadsheet. It fills the screen, and only Ctrl+Shift+Q quits.
title: Farm museum kiosk
controls: kiosk
loop: true
theme: {background: "#2d1e26", color: "#fbeed2", accent: "#f0b04e"}
settings:
  lang: {values: {en: English, fr: Français, ar: العربية}, key: l}
language: ${lang}
require:
  - {unattended: 2min}                # left alone, it finds its way back to the film
  - {reachable: all, presses: 2}      # no object is more than two touches away
  - {whenever: {press: h}, then: welcome, within: 1s}

play:
  - id: welcome
    video: ../media/ploughing.mp4
    caption: {en: Touch the screen, fr: Touchez l'écran, ar: المس الشاشة}
    repeat: forever
    until: next

  # After 45 s without a touch the next visitor finds the film, in English. So does the attendant who presses h.
  - idle: 45s
    exit: {key: h}
    show: [{slide: {en: "# On the farm", fr: "# À la ferme", ar: "# في المزرعة"}}]
    choose:
      - rows: objects.csv
        as:
          id: ${row.id}
          label: ${row.title}         # the column title_fr in French, and title_ar in Arabic
          image: ${row.picture}
          again: true
          exit: [{label: "‹", to: previous}, {label: "›", to: next}, {label: "⌂"}]
          play:
            - slide: ["# ${row.title}", "${row.story}", "", "![](${row.picture})"]
              narration: {en: "${row.sound}", fr: null, ar: null}
              until: next
