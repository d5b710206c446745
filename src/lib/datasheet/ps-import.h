#pragma once

#include "datasheet/ps-transcript.h"
#include "edid/ps-edid.h"
#include "spec/ps-library.h"
#include "spec/ps-spec-text.h"

G_BEGIN_DECLS

/* Reads a draft spec from @sheet. What was left out or recovered is added to @notes as sentences,
 * and stands in the draft's comments too. Fails when the sheet is not a panel's datasheet. */
PsSpec *ps_import_sheet(PsTranscript *sheet, const char *file_name, GPtrArray *notes,
                        GError **error);

/* Compiles the vocabulary, which the first import would otherwise do. For a thread that is idle
 * while another reads the pages. */
void ps_import_prepare(void);

/* A draft with what an EDID declares: identity, size and typical values, and no limits on them. */
PsSpecText *ps_import_edid(const PsEdid *edid);

/* The known keys of limits that are numbers, in the order that a draft lists them. */
char **ps_import_dup_keys(void);

typedef struct {
    PsEvent from;
    PsEvent to;
} PsEventPair;

gboolean ps_limit_is_interval(const PsLimit *limit);

/* TRUE for a power interval with a bound, whose events nobody has picked. */
gboolean ps_limit_needs_events(const PsLimit *limit);

/* Up to four PsEventPair for an interval of @spec, the likeliest first: those that reviewed specs
 * give to intervals with the same limits or label, and that @spec has not used. */
GArray *ps_suggest_events(const PsLibrary *library, const PsSpec *spec, const PsLimit *limit);

/* A way to number the measuring points, with the values of "points-5" and "points-13". */
typedef struct {
    const char *label; /* untranslated */
    const char *points5;
    const char *points13;
} PsPointPreset;

/* Those in use, up to an empty one. A sheet shows its own in a figure, which cannot be read. */
const PsPointPreset *ps_suggest_points(void);

G_END_DECLS
