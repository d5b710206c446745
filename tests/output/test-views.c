/* The charts that can be zoomed. */
#include "support.h"

#include "optics/ps-optical-charts.h"
#include "power/ps-waveforms.h"

/* One sample among two million still reaches the top of its lane. */
static void
test_glitch_is_drawn(void)
{
    const int width = 500, count = 2000003;

    for (int place = 1; place < 8; place++) {
        float *samples = g_new0(float, count);
        GPtrArray *channels = ps_channel_list_new();

        samples[place * 270001] = 1;
        g_ptr_array_add(channels, ps_channel_new_analog("", "", samples, count, 0, 1e-6));

        g_autoptr(PsTrace) trace = ps_trace_new(channels, count);
        PsWaveView view = ps_wave_view_new(trace, NULL);
        int middle = ps_wave_view_get_height(&view) - 25,
            x = ps_wave_view_get_x(&view, width, place * 0.270001);
        cairo_surface_t *surface =
            cairo_image_surface_create(CAIRO_FORMAT_A8, width, ps_wave_view_get_height(&view));
        cairo_t *cr = cairo_create(surface);
        PsCanvas canvas = ps_canvas_begin(cr, &ps_theme_light);

        ps_wave_view_draw(&canvas, &view, width);
        ps_canvas_end(&canvas);
        cairo_surface_flush(surface);

        const guint8 *row = cairo_image_surface_get_data(surface) +
                            (gsize)middle * cairo_image_surface_get_stride(surface);
        g_assert_cmpuint(row[x], ==, 255);
        g_assert_cmpuint(row[x + 3], <, 255);
        cairo_destroy(cr);
        cairo_surface_destroy(surface);
    }
}

static void
test_zoom_holds_the_pointer(void)
{
    for (int is_1976 = 0; is_1976 < 2; is_1976++) {
        PsGamutView view = PS_GAMUT_VIEW_WHOLE;

        view.is_1976 = is_1976;
        PsDiagram whole = ps_gamut_view_get_diagram(&view, 900);
        view.pointer = ps_diagram_place(&whole, (PsXy){0.58, 0.34});
        ps_gamut_view_zoom(&view, 900, 8);

        PsDiagram zoomed = ps_gamut_view_get_diagram(&view, 900);
        g_assert_cmpfloat(zoomed.scale, ==, 8 * whole.scale);
        g_assert_cmpfloat(
            ps_xy_get_uv_distance(ps_diagram_read(&zoomed, view.pointer), (PsXy){0.58, 0.34}), <,
            1e-9);
    }
}

int
main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/views/glitch-is-drawn", test_glitch_is_drawn);
    g_test_add_func("/views/zoom-holds-the-pointer", test_zoom_holds_the_pointer);
    return g_test_run();
}
