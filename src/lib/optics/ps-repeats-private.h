/* Several readings of one pattern at one place. */
#pragma once

#include "base/ps-units.h"
#include "optics/ps-points.h"

/* A meter's noise can move a very dark reading this far, even below zero. */
#define PS_NOISE_CD_M2 0.05

/* Whether they are near enough to be averaged, in what both have. */
gboolean ps_lights_agree(PsLight a, PsLight b);
/* "220.5 (0.313, 0.329)", or the part that is known. */
PsShortText ps_light_format(PsLight light);

/* A table can name the center, and also number it. TRUE, with the mean of each, if they disagree.
 * Which number that is depends on @spec, so the reader cannot tell. */
gboolean ps_optical_center_disagrees(const PsOptical *optical, PsPattern pattern,
                                     const PsSpec *spec, PsLight *named, PsLight *numbered);
