#include "cli-tune.h"

#include "base/ps-error.h"
#include "base/ps-file.h"
#include "tuning/ps-tune-primaries.h"
#include "tuning/ps-tune-white.h"

#include <math.h>

typedef struct {
    CliTune tune;
    char *white;
    char *gamma;
} Request;

static void
request_clear(Request *request)
{
    cli_tune_clear(&request->tune);
    g_free(request->white);
    g_free(request->gamma);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

static CliStatus
correct_edid(Cli *cli, const CliTune *tune, const PsResult *result)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *steps = NULL;
    PsGamut gamut;

    if (!(result->inspection->optical ? ps_tune_get_measured_primaries
                                      : ps_tune_get_typical_primaries)(result, &gamut, &error))
        return cli_fail(error);

    g_autoptr(PsProposal) proposal = ps_tune_propose_primaries(result, &gamut, &error);
    if (proposal == NULL || !cli_tune_save_edid(cli, tune, proposal, &steps, &error))
        return cli_fail(error);
    if (cli->wants_json)
        ps_json_begin_object(cli->json, NULL);
    return cli_tune_report(cli, tune, proposal, steps);
}

static void
add_gains(GString *json, const char *name, const double *gains)
{
    ps_json_begin_object(json, name);
    for (PsColor color = 0; color < 3; color++)
        ps_json_add_number(json, ps_color_name(color), gains[color]);
    ps_json_end_object(json);
}

static void
begin_json(GString *json, const PsWhitePlan *plan)
{
    ps_json_begin_object(json, NULL);
    ps_json_begin_object(json, "white");
    ps_json_add_number(json, "x", plan->target.x);
    ps_json_add_number(json, "y", plan->target.y);
    ps_json_add_number(json, "Lv", plan->luminance);
    ps_json_end_object(json);
    add_gains(json, "light_gains", plan->light_gains);
    add_gains(json, "level_gains", plan->level_gains);
    ps_json_add_number(json, "luminance_cost_percent", 100 * (1 - plan->kept_share));
    ps_json_add_number(json, "gamma", plan->gamma);
    ps_json_add_boolean(json, "has_curves", ps_white_plan_has_curves(plan));
}

static CliStatus
tune_white(Cli *cli, const Request *request, PsResult *result)
{
    const CliTune *tune = &request->tune;
    g_autoptr(GError) error = NULL;
    double gamma;
    PsXy target;

    if (!ps_white_parse(request->white ? request->white : "D65", result->spec, &target, &error) ||
        !cli_parse_quantity(request->gamma, "--gamma", "", &gamma, &error) ||
        (tune->form != NULL && !cli_require(cli, tune->path, "-o OUT", &error)))
        return cli_fail(error);

    g_autoptr(PsWhitePlan) plan =
        ps_tune_white(result, target, isnan(gamma) ? PS_DEFAULT_GAMMA : gamma, &error);
    g_autoptr(GBytes) profile =
        plan && tune->path ? ps_white_plan_export_profile(plan, &error) : NULL;
    if (plan == NULL || (tune->path && (!profile || !ps_file_write(tune->path, profile, &error))))
        return cli_fail(error);
    if (cli->wants_json)
        begin_json(cli->json, plan);
    if (cli_tune_wants_summary(cli, tune)) {
        g_autofree char *description = ps_white_plan_describe(plan);

        cli_print("%s", description);
        cli_print(_("In linear light, the gains are %s, %s and %s."),
                  PS_FIXED(plan->light_gains[0], 4), PS_FIXED(plan->light_gains[1], 4),
                  PS_FIXED(plan->light_gains[2], 4));
    }
    return cli_tune_report(cli, tune, plan->proposal, NULL);
}

CliStatus
cli_tune_color(Cli *cli)
{
    static const char *const forms[] = {"icc", "binary", "override", "hex", "c", "ihex", "inf"};
    g_auto(Request) request = {0};
    const GOptionEntry entries[] = {
        {"optical", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request.tune.optical,
         N_("Readings of red, green, blue and white, and any grays"), "FILE"},
        {"white", 0, 0, G_OPTION_ARG_STRING, &request.white,
         N_("D65 (the default), D50, typical, native, a temperature, or x and y"), "WHITE"},
        {"gamma", 0, 0, G_OPTION_ARG_STRING, &request.gamma,
         N_("What the calibration curves aim at (2.2 unless given)"), "GAMMA"},
        CLI_TUNE_OPTIONS(request.tune, N_("icc (the default); or the EDID with corrected primaries "
                                          "as binary, override, hex, c, ihex or inf")),
        CLI_CONNECTOR_OPTION(request.tune),
        {NULL},
    };
    g_autoptr(GError) error = NULL;

    if (!cli_parse(cli, entries, 0, 0, &error))
        return cli_fail(error);

    int form =
        request.tune.form ? cli_choose(request.tune.form, forms, G_N_ELEMENTS(forms), &error) : 0;
    if (form > 0 && (request.white != NULL || request.gamma != NULL))
        g_set_error(&error, PS_ERROR, PS_ERROR_INVALID,
                    _("an EDID describes the panel as it is, so it takes no --white or --gamma"));

    g_autoptr(PsResult) result = error ? NULL : cli_tune_inspect(&request.tune, NULL, &error);
    if (result == NULL)
        return cli_fail(error);
    return form > 0 ? correct_edid(cli, &request.tune, result) : tune_white(cli, &request, result);
}
