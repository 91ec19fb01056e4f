package series

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

const (
	jmaTwoStations = `ダウンロードした時刻：2024/01/05 10:00:00

,山,山,山,山,山,里,里
年月日時,気温(℃),気温(℃),気温(℃),日照時間(時間),日照時間(時間),気温(℃),気温(℃)
,,,平年値(℃),,,,
,,品質情報,,,品質情報,,品質情報
2024/1/1 23:00:00,-1.5,8,9,,8,4,8
2024/1/2 00:00:00,-2.5,2,9,,1,5,5
`
	smet = `SMET 1.1 ASCII
[HEADER]
station_name = Pass # made up
latitude = 46.5
longitude = 9.5
altitude = 2000
nodata = -888
tz = 5.75
fields = timestamp TA HS RH
units_offset = 0 273.15 0 0
units_multiplier = 1 0.1 0.01 0.01
[DATA]
2020-01-01T06:45 -15 36 80 ; a remark
2020-01-01T07:45 -888 35 90
`
	usgsTwoSites = "#    USGS 01000001 UPPER CREEK\nagency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n" +
		"USGS\t01000001\t2021-11-07 01:30\tCDT\t100\tP\nUSGS\t01000001\t2021-11-07 01:00\tCST\tIce\tP\n#\n" +
		"agency_cd\tsite_no\tdatetime\t2_00065_00003\t2_00060_00001\t2_00060_00003\n5s\t15s\t20d\t14n\t14n\t14n\nUSGS\t01000002\t2021-11-07\t3\t99\t10\n"
	ghcnHead = "STATION,NAME,DATE,PRCP,SNWD,TMAX,TMIN\nXXC00000001,HILL,2018-01-01,"
)

func formatExamples() []example {
	extremes := values{Temperature: {5}, TemperatureMin: {0}, TemperatureMax: {10}, Precipitation: {12.7}, SnowDepth: {5.08}}
	return []example{
		{name: "JMA flags", text: jmaTwoStations, options: Options{Station: "山"}, start: "2024-01-01 13:00", step: hour, want: values{Temperature: {-1.5, gap}, Sunshine: {0, gap}}},
		{name: "JMA second station", text: jmaTwoStations, options: Options{Station: "里"}, want: values{Temperature: {4, 5}}},
		{name: "JMA signs", text: ",山,山\n年月日,平均気温(℃),降水量の合計(mm)\n2024年1月1日,1.5 ),--\n2024年1月2日,2 ],///\n",
			start: "2023-12-31 15:00", step: day, want: values{Temperature: {1.5, gap}, Precipitation: {0, gap}}},
		{name: "MLIT hours", text: "時刻流量月表検索結果\n観測所名,橋\n2004/02/01,1.5, ,-9999.00,$,2.5,*,7,#\n",
			start: "2004-01-31 15:00", step: hour, want: values{Discharge: append([]float64{1.5, gap, 2.5}, missingValues(21)...)}},
		{name: "MLIT days", text: "日流量年表検索結果\n2003年\n2月" + strings.Repeat(",2, ", 32) + "\n",
			start: "2003-01-31 15:00", step: day, want: values{Discharge: slices.Repeat([]float64{2}, 28)}},
		{name: "SMET", text: smet, options: Options{Zone: time.UTC}, start: "2020-01-01 00:00", step: hour, note: "own zone",
			want: values{Temperature: {-1.5, gap}, SnowDepth: {36, 35}, Humidity: {80, 90}}},
		{name: "USGS readings", text: usgsTwoSites, options: Options{Station: "upper creek"}, start: "2021-11-07 06:00", step: hour / 2, want: values{Discharge: {2.8316846592, gap}}},
		{name: "USGS days", text: usgsTwoSites, options: Options{Station: "01000002"}, want: values{Discharge: {0.28316846592}}},
		{name: "SNOTEL", start: "2020-09-29 00:00", step: day,
			text: "Date,Hill (12) Snow Water Equivalent (in) Start of Day Values,Hill (12) Precipitation Accumulation (in) Start of Day Values\n" +
				"2020-09-29,0,40.0\n2020-09-30,0,40.5\n2020-10-01,0,0.0\n2020-10-02,1,1.0\n",
			want: values{SWE: {0, 0, 0, 25.4}, Precipitation: {12.7, gap, 25.4, gap}}},
		{name: "GHCN standard", text: ghcnHead + "0.50,2.0,50,32\n", options: Options{Units: settings{Temperature: "F"}}, want: extremes},
		{name: "GHCN metric", text: ghcnHead + "12.7,51,10.5,0.5\n", note: "°C and mm",
			want: values{Temperature: {5.5}, TemperatureMin: {0.5}, TemperatureMax: {10.5}, Precipitation: {12.7}, SnowDepth: {5.1}}},
		{name: "GHCN archive", want: values{Precipitation: {12.7, gap}},
			text: "STATION,DATE,LATITUDE,LONGITUDE,ELEVATION,NAME,PRCP,PRCP_ATTRIBUTES\nXXC00000001,2018-01-01,40,-110,2000,HILL,  127,\",,7\"\nXXC00000001,2018-01-02,40,-110,2000,HILL,  900,\",G,7\"\n"},
		{name: "GHCN by element", text: "XXC00000001,20180101,TAVG,-99,,,7,\nXXC00000001,20180101,PRCP,127,,,7,0700\n", want: values{Temperature: {-9.9}, Precipitation: {12.7}}},
		{name: "GHCN fixed", text: "XXC00000001201802PRCP  127  7-9999     900 G7    5  7\n", start: "2018-02-01 00:00", step: day, want: values{Precipitation: {12.7, gap, gap, 0.5}}},
		{name: "MeteoSwiss days", text: "station_abbr;reference_timestamp;tre200d0;rre150d0;rka150d0;sre000d0\nAAA;01.02.2020 00:00;1.5;9;2;90\nAAA;02.02.2020 00:00;-;9;3;0\n",
			start: "2020-02-01 00:00", step: day, want: values{Temperature: {1.5, gap}, Precipitation: {2, 3}, Sunshine: {1.5, 0}}},
		{name: "Open-Meteo", options: Options{Station: "1"}, start: "2023-12-31 22:00", step: hour, want: values{Temperature: {3, 4}},
			text: "location_id,latitude,longitude,elevation,utc_offset_seconds,timezone\n0,50,10,300,0,GMT\n1,47,11,900,7200,Europe/Berlin\n\n" +
				"location_id,time,temperature_2m (°C)\n0,2024-01-01T01:00,1\n0,2024-01-01T02:00,2\n1,2024-01-01T01:00,3\n1,2024-01-01T02:00,4\n\n" +
				"location_id,time,temperature_2m_max (°C)\n0,2024-01-01,9\n1,2024-01-01,9\n"},
		{name: "TOA5", start: "2020-01-01 00:00", step: hour, note: "SWin_Avg", want: values{Temperature: {1.5, gap}, Wind: {2, 3}, Precipitation: {0.2, 0}},
			text: "TOA5,Hut,CR1000\nTIMESTAMP,RECORD,AirTC_Avg,WS_ms_S_WVT,Rain_mm_Tot,SWin_Avg\nTS,RN,Deg C,meters/second,mm,mV\n,,Avg,WVc,Tot,Avg\n" +
				"\"2020-01-01 01:00:00\",1,1.5,2,0.2,4\n\"2020-01-01 02:00:00\",2,\"NAN\",3,0,5\n"},
	}
}

func TestFormats(t *testing.T) { checkAll(t, formatExamples()) }

func TestReadAllGivesEveryStation(t *testing.T) {
	all, err := ReadAll(save(t, jmaTwoStations, strings.NewReplacer("2024/1/1", "2024/1/3", "2024/1/2", "2024/1/4").Replace(jmaTwoStations)), Options{})
	if err != nil || len(all) != 2 || all[0].Name != "山" || all[1].Name != "里" || all[1].Len() != 50 {
		t.Fatalf("got %v, %v", all, err)
	}
}

func TestPosition(t *testing.T) {
	if s := mustRead(t, save(t, smet), Options{}); s.Name != "Pass" || s.Lon != 9.5 || s.Lat != 46.5 || s.Elevation != 2000 {
		t.Errorf("got %+v", s)
	}
}

// workbook has a sheet of notes, and the clean table on each of the named sheets.
func workbook(tb testing.TB, from1904 bool, sheets ...string) string {
	tb.Helper()
	must := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	file := excelize.NewFile()
	must(file.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	must(file.SetCellValue("Sheet1", "A1", "Made up"))
	at := time.Date(2020, 1, 12, 23, 0, 0, 0, time.UTC)
	for _, sheet := range sheets {
		_, err := file.NewSheet(sheet)
		must(err)
		must(file.SetSheetRow(sheet, "B2", &[]any{"time", "temperature (°C)", "precipitation (mm)"}))
		must(file.SetSheetRow(sheet, "B3", &[]any{at, -1.5, 0.25}))
		must(file.SetSheetRow(sheet, "B4", &[]any{at.Add(hour), 2}))
		must(file.SetSheetRow(sheet, "B6", &[]any{"2020-01-13 01:00", "3.5", 1}))
	}
	data, err := file.WriteToBuffer()
	must(err)
	return data.String()
}

func TestWorkbooks(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		cleanValues.check(t, mustRead(t, save(t, workbook(t, from1904, "Data")), Options{}))
	}
	two := save(t, workbook(t, false, "North", "South"))
	checkRefusal(t, two, Options{}, "North", "South", "--sheet")
	checkRefusal(t, two, Options{Sheet: "West"}, "West", "South")
	cleanValues.check(t, mustRead(t, two, Options{Sheet: "south"}))
	cleanValues.check(t, mustRead(t, two, Options{Sheet: "2"}))
}
