#include "datasheet/ps-import-private.h"

#include "base/ps-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FEWEST_LINES 5
#define FEWEST_PANEL_LIMITS 2

static void
draft_init(Draft *draft, PsTranscript *sheet)
{
    GString *text = g_string_new(NULL);

    *draft = (Draft){
        .sheet = sheet,
        .line_starts = g_array_new(FALSE, FALSE, sizeof(int)),
        .searches = g_hash_table_new(NULL, NULL),
        .entries = g_ptr_array_new_with_free_func((GDestroyNotify)ps_entry_free),
        .notes = g_ptr_array_new_with_free_func(g_free),
        .spec = ps_spec_text_new_blank("panel", NULL),
    };
    for (guint i = 0; i < sheet->lines->len; i++) {
        int start = (int)text->len;

        g_array_append_val(draft->line_starts, start);
        g_string_append_c(g_string_append(text, sheet_line(sheet, i)->text), '\n');
    }
    draft->text = g_string_free(text, FALSE);
}

static void
draft_clear(Draft *draft)
{
    g_free(draft->text);
    g_array_unref(draft->line_starts);
    g_hash_table_unref(draft->searches);
    g_ptr_array_unref(draft->entries);
    g_ptr_array_unref(draft->notes);
    ps_spec_text_free(draft->spec);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static void
write_entry(PsSpecText *text, const Entry *entry)
{
    const Quantity *quantity = entry->quantity;

    ps_spec_text_add_group(text, entry->key);
    ps_spec_text_set(text, entry->key, "label", quantity ? quantity->label : NULL);
    if (quantity != NULL && quantity->is_exact &&
        entry->values[BOUND_MIN] == entry->values[BOUND_MAX])
        ps_spec_text_set_quantity(text, entry->key, "exactly", entry->values[BOUND_MIN],
                                  entry->unit);
    else
        for (int bound = 0; bound < N_BOUNDS; bound++)
            ps_spec_text_set_quantity(text, entry->key, ps_bound_names[bound], entry->values[bound],
                                      entry->unit);
    ps_spec_text_set(text, entry->key, "from", ps_event_name(entry->from));
    ps_spec_text_set(text, entry->key, "to", ps_event_name(entry->to));
    ps_spec_text_set(text, entry->key, "also-stated", entry->restatement);
    ps_spec_text_set(text, entry->key, "section", entry->section);
    ps_spec_text_set_place(text, entry->key, &entry->place);
    ps_spec_text_set(text, entry->key, "doubt", entry->doubt->str);
}

static void
write_entries_of(Draft *draft, const Quantity *quantity)
{
    for (guint i = 0; i < draft->entries->len; i++) {
        const Entry *entry = draft->entries->pdata[i];

        if (entry->quantity == quantity && !entry->is_left_out)
            write_entry(draft->spec, entry);
    }
}

/* Any chip has a supply voltage and a storage temperature. */
static gboolean
is_about_a_panel(const Draft *draft)
{
    guint count = 0;

    for (guint i = 0; i < draft->entries->len; i++)
        count += ps_term_matches("panel-key", ((Entry *)draft->entries->pdata[i])->key);
    return count >= FEWEST_PANEL_LIMITS ||
           (draft->entries->len > 0 && ps_term_matches("panel-words", draft->text));
}

static void
note_what_is_missing(Draft *draft)
{
    const struct {
        const char *pattern;
        const char *note;
    } families[] = {
        {"color.*", _("No chromaticity was found.")},
        {"power.vdd", _("No supply voltage was found.")},
        {"timing.*_total", _("No timing table was found.")},
        {"sequence.*", _("No power sequence was found.")},
    };
    g_autofree char *pin = ps_spec_text_get(draft->spec, "Connector", "source");
    g_autofree char *edid = ps_spec_text_get(draft->spec, "Identity", "edid");

    for (gsize i = 0; i < G_N_ELEMENTS(families); i++) {
        gboolean is_found = FALSE;

        for (guint k = 0; k < draft->entries->len; k++)
            is_found |= g_pattern_match_simple(families[i].pattern,
                                               ((Entry *)draft->entries->pdata[k])->key);
        if (!is_found)
            ps_draft_note(draft, "%s", families[i].note);
    }
    if (pin == NULL)
        ps_draft_note(draft, _("No pinout was read."));
    if (edid == NULL)
        ps_draft_note(draft, _("No EDID was read."));
}

static void
read_limits(Draft *draft, const GPtrArray *table_rows)
{
    g_autoptr(GPtrArray) summary_rows = ps_transcript_read_summaries(draft->sheet);

    ps_draft_read_rows(draft, table_rows);
    ps_draft_read_sequence(draft, table_rows);
    ps_draft_read_rows(draft, summary_rows);
    ps_draft_read_prose(draft);
}

char **
ps_import_dup_keys(void)
{
    const GPtrArray *quantities = ps_vocabulary_get()->quantities;
    g_autoptr(GStrvBuilder) keys = g_strv_builder_new();

    for (guint i = 0; i < quantities->len; i++) {
        const Quantity *quantity = quantities->pdata[i];

        if (quantity->label == NULL)
            g_strv_builder_add(keys, quantity->key);
    }
    return g_strv_builder_end(keys);
}

void
ps_import_prepare(void)
{
    ps_vocabulary_get();
}

PsSpec *
ps_import_sheet(PsTranscript *sheet, const char *file_name, GPtrArray *notes, GError **error)
{
    static const char *const groups[] = {"Identity", "Link", "Optical", "Connector"};
    const GPtrArray *quantities = ps_vocabulary_get()->quantities;
    g_autofree char *base_name = g_path_get_basename(file_name);
    g_auto(Draft) draft;

    ps_transcript_outline(sheet);
    draft_init(&draft, sheet);

    g_autoptr(GPtrArray) table_rows = ps_transcript_read_tables(sheet);
    read_limits(&draft, table_rows);
    if (!is_about_a_panel(&draft)) {
        guint content_lines = 0;

        for (guint i = 0; i < sheet->lines->len; i++)
            content_lines += !sheet_line(sheet, i)->is_furniture;
        g_set_error(error, PS_ERROR, PS_ERROR_INVALID, "%s: %s", file_name,
                    sheet->pages > 0 && content_lines < FEWEST_LINES * sheet->pages
                        ? _("this PDF has pictures of pages but next to no text, as a scan does; "
                            "run it through OCR first, or ask the maker for the original")
                        : _("no table of a panel’s limits was found, so this does not seem to be "
                            "an LCD panel’s datasheet"));
        return NULL;
    }

    ps_spec_text_set(draft.spec, "Panel", "datasheet", base_name);
    for (gsize i = 0; i < G_N_ELEMENTS(groups); i++)
        ps_spec_text_add_group(draft.spec, groups[i]);
    ps_draft_read_edid(&draft);
    ps_draft_read_pins(&draft);
    ps_draft_cross_check(&draft);
    ps_draft_read_fields(&draft);
    note_what_is_missing(&draft);
    ps_draft_note_unread_rows(&draft, table_rows);
    for (guint i = 0; i < quantities->len; i++)
        write_entries_of(&draft, quantities->pdata[i]);
    write_entries_of(&draft, NULL);
    for (guint i = 0; i < draft.notes->len; i++) {
        ps_spec_text_add_comment(draft.spec, "Panel", draft.notes->pdata[i]);
        if (notes != NULL)
            g_ptr_array_add(notes, g_strdup(draft.notes->pdata[i]));
    }
    return ps_spec_text_parse(draft.spec, file_name, error);
}
