#!/bin/sh
# Tries the Windows archive under Wine, from the folder that it unpacks to. It needs a display of 1280 by 720.
set -eu
export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" WINEPREFIX="$PWD/../prefix"
trap 'wineserver -k' EXIT

mpn() {
  printf 'mpn %s\n' "$*" >&2
  timeout 300 wine mpn.exe "$@"
}

eventually() {
  for _ in $(seq 120); do
    "$@" && return
    sleep 0.5
  done
  echo "waited in vain for: $*" >&2
  exit 1
}

has_colour() {
  [ "$(convert "$1" -crop 1x1+320+180 -depth 8 -format '%[hex:p{0,0}]' info: | cut -c 1-6)" = "$2" ]
}

screen_is() {
  xwd -root -silent > screen.xwd && has_colour screen.xwd "$1"
}

has_window() {
  xdotool search --onlyvisible --name "$1" > /dev/null
}

for kind in lesson talk album kiosk; do
  mpn new "$kind.yaml" --kind "$kind"
  mpn check --strict --deep --audience "$kind.yaml"
done
mpn check --strict 'scenarios\quiz.yaml' 'media\talk.pdf'
mpn pack 'scenarios\quiz.yaml' -o 'packed é'
mpn pack 'scenarios\quiz.yaml' -o 'packed é'
mpn timeline 'packed é' --json | jq -e '.scenes | length > 1'
mpn render 'packed é' --sheet -o sheet.png
mpn render 'packed é' --to 3 -o sound.wav
mpn graph 'packed é' -o net.pnml
mpn analyze net.pnml > /dev/null
mpn forecast 'packed é' --json | jq -e '.median > 0'
mpn devices

printf 'controls: talk\r\nplay: [{color: red, until: next}, {color: blue, until: next}]\r\n' > two.yaml
mpn render two.yaml --at 6 -o blue.png
has_colour blue.png 0000FF
mpn play two.yaml --headless --input 0.1=next --input 0.2=next --log played.jsonl
jq -se 'length >= 4' played.jsonl

mpn play two.yaml --fullscreen --watch &
eventually screen_is FF0000
xdotool mousemove 320 180 sleep 0.5 key Right
eventually screen_is 0000FF
sed -i s/blue/lime/ two.yaml
eventually screen_is 00FF00
xdotool key q
wait $!

echo 'play: [{image: absent.png, for: 1s}]' > bad.yaml
mpn check bad.yaml 2>&1 | grep missing-file
mpn open bad.yaml &
eventually has_window 'bad.yaml cannot be played'
# This starts it as Explorer does, with a console of its own.
wine start mpn.exe
eventually has_window '^mpn$'
