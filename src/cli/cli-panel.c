/* panel list, show and lint */
#include "cli.h"

#include "inspection/ps-lint.h"

#include <math.h>

static void
add_names(GString *json, const PsSpec *spec)
{
    ps_json_add_string(json, "id", spec->id);
    ps_json_add_string(json, "model", spec->model);
    ps_json_add_string(json, "maker", spec->maker);
    ps_json_add_string(json, "interface", ps_interface_label(spec->interface));
    ps_json_add_boolean(json, "draft", spec->status == PS_SPEC_DRAFT);
    ps_json_add_string(json, "file", spec->path);
}

CliStatus
cli_panel_list(Cli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!cli_parse(cli, NULL, 0, 0, &error))
        return cli_fail(error);

    g_autoptr(PsLibrary) library = cli_load_library();
    for (guint i = 0; !cli->wants_json && i < library->specs->len; i++) {
        const PsSpec *spec = library->specs->pdata[i];
        g_autofree char *title = ps_spec_dup_title(spec);

        cli_print("%-20s %s%s%s", spec->id, title, spec->path ? "  " : "",
                  spec->path ? spec->path : "");
    }
    if (!cli->wants_json)
        return CLI_DONE;
    cli_begin_list(cli, "panels");
    for (guint i = 0; i < library->specs->len; i++) {
        ps_json_begin_object(cli->json, NULL);
        add_names(cli->json, library->specs->pdata[i]);
        ps_json_end_object(cli->json);
    }
    cli_end_list(cli);
    return CLI_DONE;
}

static void
add_citation(GString *json, const PsCitation *citation)
{
    ps_json_add_number(json, "page", citation && citation->place.page ? citation->place.page : NAN);
    ps_json_add_number(json, "line", citation && citation->place.line ? citation->place.line : NAN);
    ps_json_add_string(json, "doubt", citation ? citation->doubt : NULL);
}

void
cli_json_add_spec(GString *json, const PsSpec *spec)
{
    const PsCitation *identity = ps_spec_get_citation(spec, "Identity");

    add_names(json, spec);
    ps_json_add_hex(json, "edid", spec->edid);
    ps_json_add_string(json, "edid_doubt", identity ? identity->doubt : NULL);
    ps_json_begin_object(json, "limits");
    for (guint i = 0; i < spec->limits->len; i++) {
        const PsLimit *limit = spec->limits->pdata[i];

        ps_json_begin_object(json, limit->key);
        cli_json_add_range(json, &limit->range, limit->unit);
        ps_json_add_number(json, "advisory_min", limit->advisory.min);
        ps_json_add_number(json, "advisory_max", limit->advisory.max);
        ps_json_add_string(json, "label", limit->label);
        ps_json_add_string(json, "section", limit->section);
        ps_json_add_string(json, "condition", limit->condition);
        ps_json_add_string(json, "erratum", limit->erratum);
        ps_json_add_string(json, "from", ps_event_name(limit->from));
        ps_json_add_string(json, "to", ps_event_name(limit->to));
        add_citation(json, ps_spec_get_citation(spec, limit->key));
        ps_json_end_object(json);
    }
    ps_json_end_object(json);
    ps_json_begin_array(json, "pins");
    for (guint i = 0; i < spec->pins->len; i++) {
        const PsPin *pin = &g_array_index(spec->pins, PsPin, i);

        ps_json_begin_object(json, NULL);
        ps_json_add_number(json, "number", pin->number);
        ps_json_add_string(json, "name", pin->name);
        ps_json_add_string(json, "role", pin->role);
        ps_json_end_object(json);
    }
    ps_json_end_array(json);
}

static PsShortText
format_cell(double value)
{
    return isnan(value) ? (PsShortText){"-"} : ps_format_quantity(value, "");
}

static void
print_limit(const PsLimit *limit)
{
    g_autofree char *advice = ps_range_describe(&limit->advisory, limit->unit);
    g_autoptr(GString) remarks = g_string_new(limit->condition);

    if (limit->from != PS_EVENT_NONE)
        g_string_append_printf(remarks, "%s → %s%s", ps_event_name(limit->from),
                               ps_event_name(limit->to), limit->inferred ? _(" (inferred)") : "");
    if (*advice)
        g_string_append_printf(remarks, _(" [advised: %s]"), advice);
    if (limit->erratum != NULL)
        g_string_append_printf(remarks, _(" [corrected: %s]"), limit->erratum);
    cli_print("%-34s %8s %8s %8s %-8s %-6s %s", limit->key, format_cell(limit->range.min).text,
              format_cell(limit->range.typ).text, format_cell(limit->range.max).text, limit->unit,
              limit->section ? limit->section : "", g_strchug(remarks->str));
}

static void
print_spec(const PsSpec *spec)
{
    g_autofree char *title = ps_spec_dup_title(spec);

    cli_print("%s (%s)", title, spec->id);
    if (spec->status == PS_SPEC_DRAFT)
        cli_print("  %s", _("An unreviewed draft"));
    if (spec->datasheet != NULL)
        cli_print("  %s", spec->datasheet);
    for (guint i = 0; i < spec->facts->len; i++)
        cli_print("  %s: %s", ((PsFact *)spec->facts->pdata[i])->name,
                  ((PsFact *)spec->facts->pdata[i])->text);
    cli_print("\n%-34s %8s %8s %8s %-8s %s", _("Limit"), _("min"), _("typ"), _("max"), _("unit"),
              _("section"));
    for (guint i = 0; i < spec->limits->len; i++)
        print_limit(spec->limits->pdata[i]);
    if (spec->pins->len > 0)
        cli_print("\n%s", spec->connector ? spec->connector : _("Connector"));
    for (guint i = 0; i < spec->pins->len; i++) {
        const PsPin *pin = &g_array_index(spec->pins, PsPin, i);

        cli_print("%4u  %-16s %s", pin->number, pin->name, pin->role);
    }
}

static PsSpec *
load_named_spec(Cli *cli, GError **error)
{
    return cli_parse(cli, NULL, 1, 1, error) ? cli_load_spec(cli->arguments[0], error) : NULL;
}

CliStatus
cli_panel_show(Cli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = load_named_spec(cli, &error);

    if (spec == NULL)
        return cli_fail(error);
    if (cli->wants_json) {
        ps_json_begin_object(cli->json, NULL);
        cli_json_add_spec(cli->json, spec);
        ps_json_end_object(cli->json);
    } else {
        print_spec(spec);
    }
    return CLI_DONE;
}

CliStatus
cli_panel_lint(Cli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSpec) spec = load_named_spec(cli, &error);

    if (spec == NULL)
        return cli_fail(error);

    g_autoptr(GPtrArray) findings = ps_spec_lint(spec);
    PsVerdict verdict = ps_findings_get_verdict(findings);
    guint contradictions = 0;
    for (guint i = 0; i < findings->len; i++)
        contradictions += ps_verdict_needs_attention(((PsFinding *)findings->pdata[i])->verdict);
    if (cli->wants_json) {
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "panel", spec->id);
        ps_json_add_string(cli->json, "verdict", ps_verdict_name(verdict));
        cli_json_add_findings(cli->json, findings);
        ps_json_end_object(cli->json);
    } else {
        cli_print_findings(findings);
        cli_print(ngettext("%s: %u contradiction", "%s: %u contradictions", contradictions),
                  spec->id, contradictions);
    }
    return cli_status_for_verdict(verdict);
}
