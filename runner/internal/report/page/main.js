"use strict";

const data = JSON.parse(byId("data").textContent);
byId("maps").hidden = !data.albums;
byId("bands").hidden = !data.bands;

const mapView = data.albums && new MapView(data.terrain, data.albums);
const period = new Period(data.start, data.end);
showSeries(data, period);
if (data.bands) showBands(data, period);
if (data.kernel) showKernel(data.kernel);
