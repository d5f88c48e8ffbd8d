/* An ALSA plugin that takes only 16 and 24 bits, as many a USB speaker does, and passes them on as 32. */
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>

static void *sample(const snd_pcm_channel_area_t *area, snd_pcm_uframes_t frame) {
    return (char *)area->addr + (area->first + frame * area->step) / 8;
}

static snd_pcm_sframes_t transfer(snd_pcm_extplug_t *plug, const snd_pcm_channel_area_t *to, snd_pcm_uframes_t to_start,
                                  const snd_pcm_channel_area_t *from, snd_pcm_uframes_t from_start,
                                  snd_pcm_uframes_t count) {
    for (unsigned channel = 0; channel < plug->channels; channel++) {
        for (snd_pcm_uframes_t frame = 0; frame < count; frame++) {
            void *given = sample(&from[channel], from_start + frame);
            uint32_t value = plug->format == SND_PCM_FORMAT_S24 ? *(uint32_t *)given << 8 : *(uint16_t *)given * 65536u;
            *(uint32_t *)sample(&to[channel], to_start + frame) = value;
        }
    }
    return count;
}

SND_PCM_PLUGIN_DEFINE_FUNC(narrow) {
    static const snd_pcm_extplug_callback_t callbacks = {.transfer = transfer};
    static const unsigned formats[] = {SND_PCM_FORMAT_S16, SND_PCM_FORMAT_S24};
    snd_pcm_extplug_t *plug = calloc(1, sizeof *plug);
    snd_config_t *slave = NULL;
    *plug = (snd_pcm_extplug_t){.version = SND_PCM_EXTPLUG_VERSION, .name = "narrow", .callback = &callbacks};
    snd_config_search(conf, "slave", &slave);
    int error = snd_pcm_extplug_create(plug, name, root, slave, stream, mode);
    if (error < 0) {
        return error;
    }
    snd_pcm_extplug_set_param_list(plug, SND_PCM_EXTPLUG_HW_FORMAT, 2, formats);
    snd_pcm_extplug_set_slave_param(plug, SND_PCM_EXTPLUG_HW_FORMAT, SND_PCM_FORMAT_S32);
    *pcmp = plug->pcm;
    return 0;
}

SND_PCM_PLUGIN_SYMBOL(narrow)
