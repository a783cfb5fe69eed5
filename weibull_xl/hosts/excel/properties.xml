<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title>Weibull</dc:title>
  <dc:creator>weibull_xl</dc:creator>
  <dc:description>Weibull and life-data analysis as worksheet functions.</dc:description>
</cp:coreProperties>
