#include "cli-tune.h"

#include "tuning/ps-sequence-export.h"

#include <math.h>

static void
begin_json(GString *json, const PsSequencePlan *plan)
{
    ps_json_begin_object(json, NULL);
    ps_json_add_number(json, "margin_percent", plan->margin_percent);
    ps_json_add_number(json, "wake_ms", plan->wake_ms);
    ps_json_add_number(json, "wake_without_margin_ms", plan->wake_without_margin_ms);
    ps_json_add_number(json, "measured_wake_ms", plan->measured_wake_ms);
    ps_json_begin_array(json, "intervals");
    for (guint i = 0; i < plan->intervals->len; i++) {
        const PsPlannedInterval *interval = &g_array_index(plan->intervals, PsPlannedInterval, i);

        ps_json_begin_object(json, NULL);
        ps_json_add_string(json, "key", interval->limit->key);
        ps_json_add_string(json, "from", ps_event_name(interval->limit->from));
        ps_json_add_string(json, "to", ps_event_name(interval->limit->to));
        ps_json_add_boolean(json, "is_delay", interval->is_delay);
        ps_json_add_number(json, "measured_ms",
                           interval->measured ? interval->measured->measured : NAN);
        ps_json_add_number(json, "planned_ms", interval->planned_ms);
        ps_json_end_object(json);
    }
    ps_json_end_array(json);
}

static void
print_plan(const PsSequencePlan *plan)
{
    g_autofree char *wake = ps_sequence_plan_describe_wake(plan);

    cli_print(_("The shortest delays with a margin of %s %%"), PS_NUMBER(plan->margin_percent, 1));
    for (guint i = 0; i < plan->intervals->len; i++) {
        const PsPlannedInterval *interval = &g_array_index(plan->intervals, PsPlannedInterval, i);

        if (interval->is_delay)
            cli_print(_("  %-6s %10s  from %s to %s"), ps_planned_interval_get_name(interval),
                      PS_QUANTITY(interval->planned_ms, "ms"),
                      ps_event_label(interval->limit->from), ps_event_label(interval->limit->to));
    }
    cli_print("%s", wake);
}

CliStatus
cli_tune_sequence(Cli *cli)
{
    static const char *const forms[] = {"panel-edp", "devicetree", "intel", "coreboot"};
    g_auto(CliTune) tune = {0};
    g_autofree char *margin = NULL;
    const GOptionEntry entries[] = {
        {"margin", 0, 0, G_OPTION_ARG_STRING, &margin,
         /* xgettext:no-c-format */
         N_("How far to stay inside each limit (10 % unless given)"), "PERCENT"},
        CLI_CAPTURE_OPTIONS(tune),
        CLI_TUNE_OPTIONS(tune, N_("panel-edp, devicetree, intel or coreboot")),
        {NULL},
    };
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    double margin_percent;

    if (!cli_parse(cli, entries, 0, 0, &error) ||
        !cli_parse_quantity(margin, "--margin", "%", &margin_percent, &error) ||
        (tune.path != NULL && !cli_require(cli, tune.form, "--to FORM", &error)))
        return cli_fail(error);

    g_autoptr(PsResult) result = cli_tune_inspect(&tune, NULL, &error);
    g_autoptr(PsSequencePlan) plan =
        result
            ? ps_tune_sequence(result, margin ? margin_percent : PS_DEFAULT_MARGIN_PERCENT, &error)
            : NULL;
    if (plan == NULL)
        return cli_fail(error);
    if (tune.form != NULL) {
        int form = cli_choose(tune.form, forms, G_N_ELEMENTS(forms), &error);

        text = form < 0 ? NULL : ps_sequence_export(plan, form, &error);
        if (text == NULL || !cli_tune_save_text(&tune, text, &error))
            return cli_fail(error);
    }
    if (cli->wants_json)
        begin_json(cli->json, plan);
    if (cli_tune_wants_summary(cli, &tune))
        print_plan(plan);
    return cli_tune_report(cli, &tune, plan->proposal, text);
}
