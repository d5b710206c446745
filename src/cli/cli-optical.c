#include "cli.h"

#include "base/ps-error.h"
#include "base/ps-file.h"
#include "base/ps-units.h"
#include "optics/ps-optical-check.h"
#include "optics/ps-optical-summary.h"
#include "optics/ps-plan.h"
#include "optics/ps-uniformity.h"

#include <math.h>

static gboolean
add_piece(PsInspection *inspection, PsOptical *owned)
{
    g_autoptr(PsOptical) optical = owned;

    for (guint i = 0; optical != NULL && i < optical->notes->len; i++)
        cli_warn("%s: %s", optical->source->name, (char *)optical->notes->pdata[i]);
    if (optical != NULL)
        ps_inspection_change_optical(inspection, NULL, optical);
    return optical != NULL;
}

gboolean
cli_add_optical(PsInspection *inspection, char **paths, const char *uncertainty, GError **error)
{
    for (; paths != NULL && *paths != NULL; paths++) {
        if (!add_piece(inspection, ps_optical_read_file(*paths, error)))
            return FALSE;
    }
    return uncertainty == NULL ||
           add_piece(inspection, ps_optical_new_statement(uncertainty, error));
}

static gboolean
is_unread(PsLight light)
{
    return isnan(light.luminance) && isnan(light.xy.x);
}

static void
add_light_members(GString *json, PsLight light, gboolean is_relative)
{
    ps_json_add_number(json, "Lv", is_relative ? NAN : light.luminance);
    ps_json_add_number(json, "x", light.xy.x);
    ps_json_add_number(json, "y", light.xy.y);
    if (is_relative)
        ps_json_add_number(json, "relative", light.luminance);
}

static void
add_light(GString *json, const char *name, PsLight light, gboolean is_relative)
{
    if (is_unread(light)) {
        ps_json_add_string(json, name, NULL);
        return;
    }
    ps_json_begin_object(json, name);
    add_light_members(json, light, is_relative);
    ps_json_end_object(json);
}

static void
add_json(GString *json, const PsOptical *optical, const PsOpticalSummary *summary,
         const PsWhiteField *field, const GPtrArray *findings)
{
    ps_json_begin_object(json, NULL);
    ps_json_add_string(json, "format", optical->format);
    ps_json_add_number(json, "readings", optical->readings->len + optical->angles->len);
    ps_json_add_string(json, "luminance_unit", optical->is_relative ? "relative" : "cd/m2");
    ps_json_add_string(json, "instrument", optical->instrument);
    ps_json_add_string(json, "correction", optical->correction);
    ps_json_add_boolean(json, "calibrated", optical->is_calibrated);
    add_light(json, "white", summary->colors[PS_COLOR_WHITE], optical->is_relative);
    add_light(json, "black", summary->black, optical->is_relative);
    for (PsColor color = 0; color < PS_COLOR_WHITE; color++)
        add_light(json, ps_color_name(color), summary->colors[color], optical->is_relative);
    ps_json_add_number(json, "contrast", summary->contrast);
    ps_json_add_number(json, "gamma", summary->gamma);
    ps_json_begin_array(json, "ramp");
    for (guint i = 0; i < summary->ramp->len; i++) {
        ps_json_begin_object(json, NULL);
        ps_json_add_number(json, "level", g_array_index(summary->ramp, PsGray, i).level);
        add_light_members(json, g_array_index(summary->ramp, PsGray, i).light,
                          optical->is_relative);
        ps_json_end_object(json);
    }
    ps_json_end_array(json);
    ps_json_begin_array(json, "white_points");
    for (guint i = 0; i < field->spots->len; i++) {
        const PsSpot *spot = &g_array_index(field->spots, PsSpot, i);

        ps_json_begin_object(json, NULL);
        ps_json_add_number(json, "across", spot->place.x);
        ps_json_add_number(json, "down", spot->place.y);
        add_light_members(json, spot->light, optical->is_relative);
        ps_json_end_object(json);
    }
    ps_json_end_array(json);
    ps_json_add_strings(json, "notes", optical->notes);
    cli_json_add_findings(json, findings);
    ps_json_end_object(json);
}

static void
print_light(const char *label, PsLight light, gboolean is_relative)
{
    g_autoptr(GString) line = g_string_new(NULL);

    if (!isnan(light.xy.x))
        g_string_append_printf(line, "x %s  y %s  ", PS_FIXED(light.xy.x, 4),
                               PS_FIXED(light.xy.y, 4));
    if (!isnan(light.luminance))
        g_string_append(line, PS_QUANTITY(light.luminance, is_relative ? "" : "cd/m2"));
    if (!is_unread(light))
        cli_print("  %-6s %s", label, line->str);
}

static void
print_info(const PsOptical *optical, const PsOpticalSummary *summary, const GPtrArray *findings)
{
    g_autofree char *description = ps_optical_describe(optical);

    cli_print("%s: %s", optical->source->name, description);
    print_light(ps_color_label(PS_COLOR_WHITE), summary->colors[PS_COLOR_WHITE],
                optical->is_relative);
    print_light(_("Black"), summary->black, optical->is_relative);
    for (PsColor color = 0; color < PS_COLOR_WHITE; color++)
        print_light(ps_color_label(color), summary->colors[color], optical->is_relative);
    if (findings->len > 0)
        cli_print("%s", "");
    cli_print_findings(findings);
}

CliStatus
cli_optical_info(Cli *cli)
{
    g_autofree char *panel = NULL;
    const GOptionEntry entries[] = {
        {"panel", 'p', 0, G_OPTION_ARG_FILENAME, &panel,
         N_("The spec that numbers the points and sets the limits"), "ID|FILE"},
        {NULL},
    };
    g_autoptr(PsInspection) inspection = ps_inspection_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = NULL;

    if (!cli_parse(cli, entries, 1, 1, &error) ||
        (panel != NULL && (spec = cli_load_spec(panel, &error)) == NULL) ||
        !cli_add_optical(inspection, cli->arguments, NULL, &error))
        return cli_fail(error);

    const GPtrArray *pieces = inspection->optical;
    g_autoptr(PsOpticalSummary) summary = ps_optical_summarize(pieces, spec);
    g_autoptr(PsWhiteField) field = ps_white_field_new(pieces, spec);
    g_autoptr(GPtrArray) findings = ps_findings_new();

    ps_optical_check(pieces, NULL, spec, findings);
    if (cli->wants_json)
        add_json(cli->json, pieces->pdata[0], summary, field, findings);
    else
        print_info(pieces->pdata[0], summary, findings);
    return spec ? cli_status_for_verdict(ps_findings_get_verdict(findings)) : CLI_DONE;
}

CliStatus
cli_optical_template(Cli *cli)
{
    g_autofree char *panel = NULL;
    g_autofree char *path = NULL;
    gboolean wants_angles = FALSE;
    const GOptionEntry entries[] = {
        {"panel", 'p', 0, G_OPTION_ARG_FILENAME, &panel, N_("The spec that places the points"),
         "ID|FILE"},
        {"angles", 0, 0, G_OPTION_ARG_NONE, &wants_angles,
         N_("The table for viewing angles instead"), NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &path, N_("The file to write"), "OUT"},
        {NULL},
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = NULL;

    if (!cli_parse(cli, entries, 0, 0, &error) ||
        (panel != NULL && (spec = cli_load_spec(panel, &error)) == NULL))
        return cli_fail(error);
    /* The likeliest file to have this name is one that has been filled in. */
    if (path != NULL && !cli_is_standard_output(path) &&
        g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        g_set_error(&error, PS_ERROR, PS_ERROR_INVALID, _("%s exists already; choose another name"),
                    path);
        return cli_fail(error);
    }

    g_autoptr(PsPlan) plan = ps_plan_new(spec, PS_PLAN_ALL);
    g_autoptr(GBytes) table = wants_angles
                                  ? ps_plan_write_angles()
                                  : ps_plan_write(plan, &(PsConditions){.warm_up_min = NAN});
    gboolean is_piped = path == NULL || cli_is_standard_output(path);
    if (!(is_piped && cli->wants_json) && !ps_file_write(path ? path : "-", table, &error))
        return cli_fail(error);
    if (cli->wants_json) {
        g_autofree char *text = g_strndup(g_bytes_get_data(table, NULL), g_bytes_get_size(table));

        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "output", path);
        ps_json_add_string(cli->json, "table", text);
        ps_json_end_object(cli->json);
    }
    return CLI_DONE;
}
