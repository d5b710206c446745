#pragma once

#include "dpcd/ps-dpcd.h"
#include "edid/ps-edid.h"

G_BEGIN_DECLS

#define PS_LINK_LEAST_DEPTH_BITS 6
#define PS_LINK_N_USUAL_RATES 4

/* DisplayPort's standard lane rates, slowest first. */
extern const double ps_link_usual_rates_gbps[PS_LINK_N_USUAL_RATES];

/* What is known of the link from DPCD, EDID and spec together. Unknown numbers are NAN or 0. */
typedef struct {
    PsInterface interface;
    guint depth_bits; /* per colour */
    gboolean depth_is_from_spec;
    guint lanes;
    double rate_gbps;
    guint lvds_channels;
} PsLink;

/* Any argument may be NULL. */
PsLink ps_link_get(const PsDpcd *dpcd, const PsEdid *edid, const PsSpec *spec);

/* What is left for pixels after 8b/10b coding. */
double ps_link_capacity_gbps(guint lanes, double rate_gbps);
double ps_link_demand_gbps(const PsTiming *timing, guint depth_bits);

/* With the 0.6 % that downspread and clock error can take. */
gboolean ps_link_fits(double demand_gbps, double capacity_gbps);

typedef struct {
    guint data_pairs; /* in each channel */
    double clock_mhz;
    double pair_rate_mbps;
} PsLvdsLoad;

/* Only for a link whose channel count and depth are known. */
PsLvdsLoad ps_link_get_lvds_load(const PsLink *link, const PsTiming *timing);

/* Appends the findings on the link. Any of the first three may be NULL. */
void ps_link_check(const PsDpcd *dpcd, const PsEdid *edid, const PsSpec *spec, GPtrArray *findings);

G_END_DECLS
