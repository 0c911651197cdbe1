<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/nodetune/Nodetune">
    <file>gschemas.compiled</file>
  </gresource>
</gresources>
