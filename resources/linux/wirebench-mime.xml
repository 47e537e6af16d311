<?xml version="1.0" encoding="UTF-8"?>
<!-- shared-mime-info knows .sfc and .smc already. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-fseq">
    <comment>Light sequence</comment>
    <glob pattern="*.fseq"/>
  </mime-type>
  <mime-type type="application/x-vixen-sequence">
    <comment>Vixen sequence</comment>
    <glob pattern="*.vix"/>
  </mime-type>
</mime-info>
