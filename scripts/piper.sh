#!/bin/sh
# Tests speech with the real Piper and a real voice, which it keeps under target/piper.
set -eu
cd "$(dirname "$0")/.."

home=$PWD/target/piper
voice=en_US-ljspeech-medium
[ -x "$home/bin/piper" ] || { python3 -m venv "$home" && "$home/bin/pip" install --quiet piper-tts; }
[ -f "$home/$voice.onnx.json" ] || "$home/bin/python" -m piper.download_voices --download-dir "$home" "$voice"
PATH=$home/bin:$PATH MPN_TEST_VOICE=$home/$voice.onnx exec scripts/test.sh --test product -- --ignored speech::
