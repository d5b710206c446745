#pragma once

#include "power/ps-capture.h"
#include "trace/ps-waveform.h"

#define PS_LONGEST_GLITCH_S 1e-3

/* With no edges yet, and settled throughout. */
PsStretch ps_stretch_new(const PsChannel *channel, double on_s, double off_s);

/* Each of these fills in the stretches, the levels and the glitch count of a mapped signal. */
void ps_capture_find_rail(PsCapture *capture, PsSignal signal);
void ps_capture_find_levels(PsCapture *capture, PsSignal signal);
void ps_capture_find_activity(PsCapture *capture, PsSignal signal);

/* Small swings on a low level are a lane's clock on its bias, or crosstalk on a level that follows
 * the link. Whether the video that was found could be either; *@is_likely_level says which. */
gboolean ps_capture_may_video_be_level(const PsCapture *capture, gboolean *is_likely_level);
/* Fills in video as that level. */
void ps_capture_find_video_level(PsCapture *capture);

/* The times at which the signal's logic channel is high, without glitches, as stretches. */
void ps_capture_list_highs(PsCapture *capture, PsSignal signal);

/* The noise to allow for in a crossing. Where it is less than the converter's step, most neighbours
 * are equal and it measures as none, but it still moves samples by a step. */
double ps_statistics_get_edge_noise(const PsStatistics *statistics);

/* Where @channel passes @level on the edge that @anchor_s is in, looking no further than from
 * @from_s to @to_s. @swing is the size of the edge, and negative for a falling one. */
PsMoment ps_channel_find_crossing(const PsChannel *channel, double level, double swing,
                                  double noise, double anchor_s, double from_s, double to_s);

/* The EDID that was read from address 0x50 on these two lines, or NULL. */
GBytes *ps_ddc_recover_edid(PsChannel *scl, PsChannel *sda);
