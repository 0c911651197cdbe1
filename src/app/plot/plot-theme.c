#include "app/plot/plot-theme.h"

#include <adwaita.h>

#define RGBA(hex, alpha)                                                                   \
    {                                                                                      \
        ((hex) >> 16) / 255.0F, ((hex) >> 8 & 0xFF) / 255.0F, ((hex)&0xFF) / 255.0F, alpha \
    }
#define RGB(hex) RGBA(hex, 1)

/* Hues after Okabe and Ito, moved to stand out from the background and to stay apart (CIE76 ΔE of
 * 19 or more) under simulated protanopia, deuteranopia and tritanopia. */
#define LIGHT_COLORS                                                                \
    .background = RGB(0xFFFFFF), .accent = RGB(0x1C71D8), .success = RGB(0x1B8553), \
    .warning = RGB(0x9C6E03), .error = RGB(0xC01C28),                               \
    .traces = {RGB(0x1570C8), RGB(0xD66F00), RGB(0x00A27B), RGB(0xC676AC),          \
               RGB(0x402091), RGB(0x6A5A08), RGB(0x8D215D), RGB(0x29292E)}
#define DARK_COLORS                                                                 \
    .background = RGB(0x1E1E1E), .accent = RGB(0x78AEED), .success = RGB(0x8FF0A4), \
    .warning = RGB(0xF8E45C), .error = RGB(0xFF7B63),                               \
    .traces = {RGB(0x56A0E8), RGB(0xF4913E), RGB(0x30D891), RGB(0xE08FC0),          \
               RGB(0x8978FF), RGB(0xF1E343), RGB(0xE15D57), RGB(0xD8E1D9)}

static const NtPlotTheme light = {
    LIGHT_COLORS,          .text = RGB(0x2E2E2E),  .dim_text = RGB(0x6B6B6B),
    .grid = RGB(0xEEEEEE), .frame = RGB(0xCFCFCF), .line_width = 1.5,
};

static const NtPlotTheme light_high_contrast = {
    LIGHT_COLORS,          .text = RGB(0x000000),  .dim_text = RGB(0x1A1A1A),
    .grid = RGB(0xC4C4C4), .frame = RGB(0x606060), .line_width = 2.5,
};

static const NtPlotTheme dark = {
    DARK_COLORS,           .text = RGB(0xF0F0F0),  .dim_text = RGB(0xA0A0A0),
    .grid = RGB(0x2D2D2D), .frame = RGB(0x4D4D4D), .line_width = 1.5,
};

static const NtPlotTheme dark_high_contrast = {
    DARK_COLORS,           .text = RGB(0xFFFFFF),  .dim_text = RGB(0xF0F0F0),
    .grid = RGB(0x555555), .frame = RGB(0xB0B0B0), .line_width = 2.5,
};

const NtPlotTheme *nt_plot_theme_get(gboolean is_dark, gboolean high_contrast)
{
    if (is_dark)
        return high_contrast ? &dark_high_contrast : &dark;
    return high_contrast ? &light_high_contrast : &light;
}

const NtPlotTheme *nt_plot_theme_get_current(void)
{
    AdwStyleManager *manager = adw_style_manager_get_default();
    return nt_plot_theme_get(adw_style_manager_get_dark(manager),
                             adw_style_manager_get_high_contrast(manager));
}

void nt_plot_theme_watch(GtkWidget *widget)
{
    g_signal_connect_object(adw_style_manager_get_default(), "notify",
                            G_CALLBACK(gtk_widget_queue_draw), widget, G_CONNECT_SWAPPED);
}
