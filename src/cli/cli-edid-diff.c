#include "cli.h"

#include "edid/ps-edid-diff.h"

#include <math.h>

static void
add_json(GString *json, const PsEdid *a, const PsEdid *b, const GPtrArray *changes)
{
    ps_json_begin_object(json, NULL);
    ps_json_add_boolean(json, "identical", changes->len == 0);
    ps_json_begin_array(json, "fields");
    for (guint i = 0; i < changes->len; i++) {
        const PsEdidChange *change = changes->pdata[i];

        ps_json_begin_object(json, NULL);
        ps_json_add_string(json, "field", change->label);
        ps_json_add_number(json, "offset", change->span.offset);
        ps_json_add_string(json, "a", change->before);
        ps_json_add_string(json, "b", change->after);
        ps_json_end_object(json);
    }
    ps_json_end_array(json);
    ps_json_begin_array(json, "bytes");
    for (guint at = 0; at < MAX(a->size, b->size); at++) {
        if (!ps_edid_byte_differs(a, b, at))
            continue;
        ps_json_begin_object(json, NULL);
        ps_json_add_number(json, "offset", at);
        ps_json_add_number(json, "a", at < a->size ? (double)a->data[at] : NAN);
        ps_json_add_number(json, "b", at < b->size ? (double)b->data[at] : NAN);
        ps_json_end_object(json);
    }
    ps_json_end_array(json);
    ps_json_end_object(json);
}

/* --index is for whichever of the two files holds several. */
static PsEdid *
load(const char *path, int index, GError **error)
{
    g_autoptr(GPtrArray) edids = cli_load_edids(path, error);
    g_autofree char *name = g_filename_display_name(path);

    return edids ? cli_choose_edid(edids, name, edids->len > 1 ? index : 0, error) : NULL;
}

CliStatus
cli_edid_diff(Cli *cli)
{
    int index = 0;
    const GOptionEntry entries[] = {CLI_INDEX_OPTION(index), {NULL}};
    g_autoptr(GError) error = NULL;
    g_autoptr(PsEdid) a =
        cli_parse(cli, entries, 2, 2, &error) ? load(cli->arguments[0], index, &error) : NULL;
    g_autoptr(PsEdid) b = a ? load(cli->arguments[1], index, &error) : NULL;

    if (b == NULL)
        return cli_fail(error);

    g_autoptr(GPtrArray) changes = ps_edid_diff(a, b);
    guint bytes = ps_edid_count_differing_bytes(a, b);
    if (cli->wants_json) {
        add_json(cli->json, a, b, changes);
        return CLI_DONE;
    }
    for (guint i = 0; i < changes->len; i++) {
        const PsEdidChange *change = changes->pdata[i];
        g_autofree char *text = ps_edid_change_describe(change);

        cli_print("0x%02X  %s", change->span.offset, text);
    }
    if (bytes == 0)
        cli_print("%s", _("Identical, byte for byte."));
    else
        cli_print(ngettext("%u byte differs.", "%u bytes differ.", bytes), bytes);
    return CLI_DONE;
}
