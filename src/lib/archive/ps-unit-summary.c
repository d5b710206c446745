#include "archive/ps-unit-summary.h"

#include "archive/ps-archive-private.h"
#include "base/ps-text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum {
    UNIT_FORMAT,
    UNIT_PANEL,
    UNIT_TITLE,
    UNIT_SERIAL,
    UNIT_LOT,
    UNIT_DATE,
    UNIT_EDID,
    UNIT_VERDICT,
    UNIT_CAVEATS, /* older files end before it */
    N_UNIT_CELLS
};
enum {
    KEY,
    SUBJECT,
    LABEL,
    UNIT,
    EVIDENCE,
    VERDICT,
    WAIVED,
    MEASURED,
    MINIMUM,
    MAXIMUM,
    N_CELLS
};

#define SERIAL_AND_DATE_OFFSET 12
#define SERIAL_AND_DATE_BYTES 6

gboolean
ps_archive_check_format(int format, GError **error)
{
    return format <= PS_ARCHIVE_FORMAT || ps_fail(error, PS_ERROR_INVALID,
                                                  _("it was saved by a newer Panelscope, in format "
                                                    "%d; this one reads up to format %d"),
                                                  format, PS_ARCHIVE_FORMAT);
}

void
ps_archive_set_damaged(GError **error, const char *part)
{
    g_set_error(error, PS_ERROR, PS_ERROR_INVALID,
                _("the inspection is damaged: its part “%s” is missing or has been changed"), part);
}

static char *
dup_edid_pattern(const PsEdid *edid)
{
    g_autofree guint8 *data = g_memdup2(edid->data, edid->size);

    memset(data + SERIAL_AND_DATE_OFFSET, 0, SERIAL_AND_DATE_BYTES);
    data[PS_EDID_BLOCK_BYTES - 1] = 0;
    for (guint i = 0; i < edid->texts->len; i++) {
        const PsEdidText *text = edid->texts->pdata[i];

        if (text->kind == PS_EDID_TEXT_SERIAL)
            memset(data + text->span.offset, 0, text->span.length);
    }
    return g_compute_checksum_for_data(G_CHECKSUM_SHA256, data, edid->size);
}

static void
add_row(GString *text, const char *const *cells, guint count)
{
    for (guint i = 0; i < count; i++) {
        gsize start = text->len;

        g_string_append(text, cells[i] ? cells[i] : "");
        g_strdelimit(text->str + start, "\t\r\n", ' ');
        g_string_append_c(text, i + 1 < count ? '\t' : '\n');
    }
}

static const char *
write_number(char buffer[G_ASCII_DTOSTR_BUF_SIZE], double value)
{
    return isfinite(value) ? g_ascii_formatd(buffer, G_ASCII_DTOSTR_BUF_SIZE, "%.12g", value)
                           : NULL;
}

GBytes *
ps_unit_summary_write(const PsResult *result, const char *date)
{
    const PsInspection *inspection = result->inspection;
    g_autofree char *title = ps_result_dup_title(result);
    g_autofree char *pattern = inspection->edid ? dup_edid_pattern(inspection->edid) : NULL;
    g_autofree char *caveats = ps_result_describe_caveats(result);
    GString *text = g_string_new(NULL);
    char buffers[3][G_ASCII_DTOSTR_BUF_SIZE];

    add_row(text,
            (const char *[]){G_STRINGIFY(PS_ARCHIVE_FORMAT), result->spec ? result->spec->id : NULL,
                             title, inspection->serial,
                             ps_inspection_get_detail(inspection, PS_DETAIL_LOT), date, pattern,
                             ps_verdict_name(result->verdict), caveats},
            N_UNIT_CELLS);
    for (guint i = 0; i < result->findings->len; i++) {
        const PsFinding *finding = result->findings->pdata[i];

        if (ps_verdict_is_judged(finding->verdict) || isfinite(finding->measured))
            add_row(text,
                    (const char *[]){finding->key, finding->subject, finding->label, finding->unit,
                                     ps_evidence_kind_name(finding->evidence),
                                     ps_verdict_name(finding->verdict),
                                     finding->is_waived ? "waived" : NULL,
                                     write_number(buffers[0], finding->measured),
                                     write_number(buffers[1], finding->range.min),
                                     write_number(buffers[2], finding->range.max)},
                    N_CELLS);
    }
    return g_string_free_to_bytes(text);
}

/* Cuts the line in place, and gives how many of the @count cells it has; the others are empty.
 * Cells past @count are for later versions. */
static guint
split(char *line, const char **cells, guint count)
{
    guint found = 0;

    for (guint i = 0; i < count; i++) {
        found += line != NULL;
        cells[i] = line ? strsep(&line, "\t") : "";
    }
    return found;
}

int
ps_archive_find_choice(const char *name, const char *(*get_name)(guint), guint count)
{
    while (count > 0 && !g_str_equal(name, get_name(count - 1)))
        count--;
    return (int)count - 1;
}

static double
read_number(const char *text)
{
    double value = *text ? g_ascii_strtod(text, NULL) : NAN;

    return isfinite(value) ? value : NAN;
}

static gboolean
parse_outcomes(char *cursor, GArray *outcomes)
{
    for (char *line; (line = strsep(&cursor, "\n")) != NULL && *line;) {
        const char *cells[N_CELLS];

        if (split(line, cells, N_CELLS) < N_CELLS)
            return FALSE;

        int evidence =
                ps_archive_find_choice(cells[EVIDENCE], ps_evidence_kind_name, PS_N_EVIDENCE_KINDS),
            verdict = ps_archive_find_choice(cells[VERDICT], ps_verdict_name, PS_N_VERDICTS);
        PsOutcome outcome = {cells[KEY],
                             cells[SUBJECT],
                             cells[LABEL],
                             cells[UNIT],
                             evidence,
                             verdict,
                             *cells[WAIVED] != '\0',
                             read_number(cells[MEASURED]),
                             read_number(cells[MINIMUM]),
                             read_number(cells[MAXIMUM])};
        if (evidence < 0 || verdict < 0)
            return FALSE;
        g_array_append_val(outcomes, outcome);
    }
    return TRUE;
}

PsUnitSummary *
ps_unit_summary_parse(GBytes *text, GError **error)
{
    g_autoptr(PsUnitSummary) summary = g_new0(PsUnitSummary, 1);
    const char *cells[N_UNIT_CELLS];
    char *cursor = summary->text = g_utf8_make_valid(
        g_bytes_get_size(text) ? g_bytes_get_data(text, NULL) : "", g_bytes_get_size(text));

    summary->outcomes = g_array_sized_new(FALSE, FALSE, sizeof(PsOutcome), 128);
    if (!ps_archive_check_format(CLAMP(g_ascii_strtoll(cursor, NULL, 10), 0, G_MAXINT), error))
        return NULL;

    split(strsep(&cursor, "\n"), cells, N_UNIT_CELLS);

    int verdict = ps_archive_find_choice(cells[UNIT_VERDICT], ps_verdict_name, PS_N_VERDICTS);
    if (verdict < 0 || !parse_outcomes(cursor, summary->outcomes)) {
        ps_archive_set_damaged(error, PS_SUMMARY_MEMBER);
        return NULL;
    }
    *summary = (PsUnitSummary){cells[UNIT_PANEL],
                               cells[UNIT_TITLE],
                               cells[UNIT_SERIAL],
                               cells[UNIT_LOT],
                               cells[UNIT_DATE],
                               cells[UNIT_EDID],
                               verdict,
                               summary->outcomes,
                               summary->text,
                               cells[UNIT_CAVEATS]};
    return g_steal_pointer(&summary);
}

PsUnitSummary *
ps_unit_summary_load(const char *path, GError **error)
{
    /* Opening a pipe would wait for ever. */
    g_autoptr(zip_t) zip =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? zip_open(path, ZIP_RDONLY, NULL) : NULL;
    g_autoptr(GBytes) text =
        zip ? ps_zip_read(zip, PS_SUMMARY_MEMBER, LARGEST_MANIFEST_BYTES) : NULL;

    if (text != NULL)
        return ps_unit_summary_parse(text, error);
    g_set_error_literal(error, PS_ERROR, PS_ERROR_INVALID,
                        access(path, R_OK) != 0 ? g_strerror(errno)
                                                : _("it is damaged, or is no inspection"));
    return NULL;
}

void
ps_unit_summary_free(PsUnitSummary *summary)
{
    g_array_unref(summary->outcomes);
    g_free(summary->text);
    g_free(summary);
}

gboolean
ps_outcome_is_among(const PsOutcome *outcome, const GPtrArray *findings, guint hint)
{
    gboolean has_subject = FALSE, has_verdict = FALSE;

    for (guint i = 0; i < findings->len; i++) {
        const PsFinding *finding = findings->pdata[(hint + i) % findings->len];

        if (finding->evidence != outcome->evidence || !g_str_equal(finding->key, outcome->key))
            continue;

        gboolean is_same = g_str_equal(finding->subject ? finding->subject : "", outcome->subject);
        if (is_same && finding->verdict == outcome->verdict)
            return TRUE;
        has_subject |= is_same;
        has_verdict |= finding->verdict == outcome->verdict;
    }
    return has_verdict && !has_subject;
}
