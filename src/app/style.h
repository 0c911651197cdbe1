/* The compiled-in stylesheets and icons. Templates are found under NT_UI_PATH. */
#pragma once

/* Call once, after GTK is initialised. */
void nt_style_load(void);
