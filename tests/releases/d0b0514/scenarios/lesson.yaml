title: Farm tools
theme: light
transition: fade
each: {reveal: auto}
require: [{ends_within: 30s}]
play:
  - {audio: ../media/theme.ogg, async: true, repeat: forever, volume: -6dB, duck: -12dB, fade_out: 2s}
  - slide: |
      # Farm tools
      From bare soil to bread
    for: 3s
  - slide: |
      # The plough
      - It cuts the soil
      - It turns it over in **furrows**

      ![A horse-drawn plough](../media/plough.svg)
    narration: ../media/plough.wav
    for: 5s
    subtitles: ../media/plough.srt
  - slide: |
      # The harrow
      - It breaks up the clods
      - It levels the **seed bed**

      ![A harrow with iron teeth](../media/harrow.svg)
    narration: ../media/harrow.wav
    for: 5s
  - slide: |
      # The sickle
      - It is for the **harvest**
      - It cuts ripe grain by hand

      ![A sickle among the wheat](../media/sickle.svg)
    narration: ../media/sickle.wav
    for: 5s
  - {image: ../media/field.svg, caption: A field that is ready for sowing, motion: in, for: 5s}
