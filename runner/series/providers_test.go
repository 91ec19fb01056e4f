package series

import (
	"math"
	"testing"
	"time"
)

const (
	cubicFoot = 0.028316846592 // m³
	newYear   = "2020-01-01 00:00"

	smetJulian = "SMET 1.1 ASCII\n[HEADER]\nstation_id = X\neasting = 500000\nnorthing = 0\nepsg = 32632\nnodata = -999\ntz = 1\nfields = julian PSUM\n[DATA]\n" +
		"2458849.58333333 1\n2458849.625 2\n"
	openMeteoPlace = "latitude,longitude,elevation,utc_offset_seconds\n46.8,9.8,1560,3600\n\n"
)

// providerExamples are tables whose headers alone would mislead, or say too little.
func providerExamples() []example {
	rain := values{Precipitation: {2, 3}}
	return []example{
		{name: "DWD days", start: newYear, step: day, want: values{Precipitation: {10.2, gap}, SnowDepth: {6, 5}},
			text: "STATIONS_ID;MESS_DATUM;QN_6;  RS; RSF;SH_TAG;eor\n 1;20200101;3;10.2;1;6;eor\n 1;20200102;3;-999;0;5;eor\n"},
		{name: "DWD hours", options: Options{Zone: zone("+01:00")}, start: newYear, step: hour, want: values{Temperature: {-1.2, -1.3}},
			text: "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;eor\n1;2020010101;3;-1.2;eor\n1;2020010102;3;-1.3;eor\n"},
		{name: "KNMI", want: values{Temperature: {1.8, -0.1}, Precipitation: {1.2, 0}, Radiation: {100, 50}},
			text: "# STN,YYYYMMDD,   TG,   RH,    Q\n  1,20200101,   18,   12,  864\n  1,20200102,   -1,   -1,  432\n"},
		{name: "ECA&D", text: "STAID, SOUID,    DATE,   RR, Q_RR\n1,7,20200101,20,0\n1,7,20200102,30,0\n", want: rain},
		{name: "GeoSphere", start: newYear, step: day, want: values{Temperature: {-1, 2}, Precipitation: {0, 2}},
			text: "time,station,rr,tl_mittel\n2020-01-01T00:00+00:00,1,-1.0,-1.0\n2020-01-02T00:00+00:00,1,2.0,2.0\n"},
		{name: "GSOD", want: values{Temperature: {-5, 0}, Precipitation: {12.7, gap}},
			text: "STATION,DATE,TEMP,PRCP,FRSHTT\n01,2020-01-01,23.0,0.50,001000\n01,2020-01-02,32.0,99.99,000000\n"},
		{name: "FLUXNET", start: newYear, step: hour / 2, want: values{Temperature: {1.5, 2}},
			text: "TIMESTAMP_START,TIMESTAMP_END,TA_F\n202001010000,202001010030,1.5\n202001010030,202001010100,2\n"},
		{name: "Caravan", want: values{Precipitation: {3.2}, DischargeDepth: {1.25}},
			text: "date,surface_net_solar_radiation_mean,total_precipitation_sum,streamflow\n2020-01-01,20,3.2,1.25\n"},
		{name: "CAMELS forcing", start: newYear, step: day, want: values{Precipitation: {2, 3}, Radiation: {50, 100}},
			text: "46.84\n353.00\n2260093113\nYear Mnth Day Hr dayl(s) prcp(mm/day) srad(W/m2)\n2020 01 01 12\t43200\t2\t100\n2020 01 02 12\t43200\t3\t200\n"},
		{name: "CAMELS gauge", text: "01000001 2020 01 01   100.00 A:e\n01000001 2020 01 02  -999.00 M\n", start: newYear, step: day, want: values{Discharge: {100 * cubicFoot, gap}}},
		{name: "GRDC", start: newYear, step: day, want: values{Discharge: {15.574, gap}},
			text: "# GRDC-No.:   1234567\n# Station:   BRIDGE\nYYYY-MM-DD;hh:mm; Value\n2020-01-01;--:--;     15.574\n2020-01-02;--:--;   -999.000\n"},
		{name: "Water Survey of Canada", want: values{Discharge: {1080, 1070}},
			text: " ID,PARAM,Date,Value,SYM\n08ZZ001,1,2020/01/01,1080,\n08ZZ001,1,2020/01/02,1070,B\n08ZZ001,2,2020/01/01,3.5,\n"},
		{name: "FOEN", start: newYear, step: day, want: values{Discharge: {0.5, 0.6}},
			text: "Stationsname;Parameter;Zeitreihe;Parametereinheit;Zeitstempel;Wert\nDorf;Abfluss;Tagesmittel;l/s;2020-01-01 00:00:00;500\nDorf;Abfluss;Tagesmittel;l/s;2020-01-02 00:00:00;600\n"},
		{name: "USGS by parameter", want: values{Discharge: {10 * cubicFoot}},
			text: "id,monitoring_location_id,parameter_code,statistic_id,time,value\na,USGS-1,00060,00001,2020-01-01,99\nb,USGS-1,00060,00003,2020-01-01,10\n"},
		{name: "USGS renamed", text: "agency_cd,site_no,Date,Flow,Flow_cd\nUSGS,01,2020-01-01,10,A\n", want: values{Discharge: {10 * cubicFoot}}},
		{name: "USGS zero flow", text: "agency_cd\tsite_no\tdatetime\t1_00060_00003\nUSGS\t01\t2020-01-01\tZFl\n", want: values{Discharge: {0}}},
		{name: "a value in each row", want: values{Temperature: {0, 5}, Precipitation: {2, 3}},
			text: "id,date,variable,value,unit\n1,2020-01-01,temp,32,F\n2,2020-01-01,precip,2,mm\n3,2020-01-02,temp,41,F\n4,2020-01-02,precip,3,mm\n"},
		{name: "IDAWEB", options: Options{Station: "BBB"}, want: rain,
			text: "stn;time;tre200d0;rre150d0\nAAA;20200101;1.5;0\n\nstn;time;rre150d0\nBBB;20200101;2\nBBB;20200102;3\n"},
		{name: "SNOTEL sensors", start: newYear, step: day, want: values{Temperature: {-2, -1}, Precipitation: {gap, 12.7}},
			text: "Site Id,Date,Time,PREC.I-1 (in) ,TOBS.I-1 (degC) ,TAVG.D-1 (degC) ,\n1,2020-01-02,,10.0,-9,-2,\n1,2020-01-03,,10.5,-9,-1,\n1,2020-01-03,23:59,10.5,-99.9,-99.9,\n"},
		{name: "Open-Meteo's models in Unix time", start: "2019-12-31 23:00", step: day, want: rain,
			text: openMeteoPlace + "time,precipitation_sum_era5_land (mm)\n1577833200,2\n1577919600,3\n"},
		{name: "SMET's Julian dates", text: smetJulian, start: newYear, step: hour, want: values{Precipitation: {1, 2}}},
		{name: "MLIT dam", start: "2019-12-31 15:00", step: hour, want: values{Precipitation: {0, 1}, Discharge: {12.5, gap}},
			text: "任意期間ダム諸量検索結果\n観測所名,ダム\n2020/01/01,01:00,0.0, ,1000, ,12.5, ,10, \n2020/01/01,02:00,1.0, ,1000, ,0,$,10, \n"},
		{name: "units above the header", note: "above the table", want: values{Temperature: {-5}, Precipitation: {12.7}},
			text: "Temperature sensor at 2 m\nUnits: precipitation in inches, temperature in F\ndate,precip,temp\n2020-01-01,0.5,23\n"},
		{name: "a legend", text: "# RR : daily total (in 0.1 mm)\ndate;RR\n2020-01-01;20\n2020-01-02;30\n", want: rain},
		{name: "units that look like months", text: "date,a,b\n,mm,mm\n2020-01-01,2,0\n2020-01-02,3,0\n", options: Options{Columns: settings{Precipitation: "a"}}, want: rain},
		{name: "the day's last minute", text: "date,precip\n2020-01-01 23:59,2\n2020-01-02 23:59,3\n", start: newYear, step: day, want: rain},
		{name: "eras", text: "日付,降水量\n平成31年4月30日(火),2\n令和元年5月1日(水),3\n", start: "2019-04-30 00:00", step: day, want: rain},
		{name: "weekdays", text: "date;precip\nWed, 1 Jan 2020;2\nThursday, January 2, 2020;3\n", start: newYear, step: day, want: rain},
	}
}

func TestProviders(t *testing.T) { checkAll(t, providerExamples()) }

// The origin of a UTM zone lies on its meridian, at the equator.
func TestSMETPositionInMetres(t *testing.T) {
	if s := mustRead(t, save(t, smetJulian), Options{Zone: time.UTC}); !near(s.Lon, 9) || !near(s.Lat, 0) {
		t.Errorf("lon %v, lat %v", s.Lon, s.Lat)
	}
}

func TestElevationInFeet(t *testing.T) {
	if s := mustRead(t, save(t, "date,Elevation (ft),precip\n2020-01-01,10000,1\n"), Options{}); math.Round(s.Elevation) != 3048 {
		t.Errorf("got %v m", s.Elevation)
	}
}
