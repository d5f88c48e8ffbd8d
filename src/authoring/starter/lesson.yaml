theme: light
transition: fade
# A slide stays for this long until you give it a `narration`. Its items then appear over the length of your voice.
each: {for: 10s, reveal: auto}

play:
  # For music that dips under the voice, remove the `# ` from the next line. Paths start from this file's folder.
  # - {audio: music.mp3, async: true, repeat: forever, duck: -12dB, fade_out: 2s}

  - slide: |
      # The water cycle
      A lesson in three steps
    for: 3s

  - slide: |
      # Where the water goes
      1. The sun heats the sea, and water turns to **vapour**
      2. The vapour cools as it rises, and makes **clouds**
      3. The drops grow heavy, and fall as **rain**
    # narration: water.mp3
    # Or have a script spoken, which needs espeak-ng. Each [next] lets an item appear.
    # say: Water goes round. [next] It rises from the sea. [next] It makes clouds. [next] It falls as rain.

  - show:
      - slide: "# What makes the clouds?"
    choose:
      - {key: a, label: Vapour that cools, play: [{slide: "# Right!", for: 2s}]}
      - {key: b, label: Salt from the sea, again: true, play: [{slide: Look again, for: 2s}]}
