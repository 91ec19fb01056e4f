package gdal

/*
#include <gdal.h>
#include <ogr_api.h>
*/
import "C"

// Layer is a table of features in a Dataset.
type Layer struct{ handle C.OGRLayerH }

// Field is a column of a Layer.
type Field struct {
	Name string
	Text bool
}

// Feature is a row of a Layer.
type Feature struct {
	Shape  []byte   // WKB in two dimensions; a MultiPolygon wherever GDAL can make one
	Values []string // by Field
}

// Layers lists the tables that have geometry.
func (d *Dataset) Layers() []Layer {
	var layers []Layer
	for i := range C.GDALDatasetGetLayerCount(d.handle) {
		if handle := C.GDALDatasetGetLayer(d.handle, i); handle != nil && C.OGR_L_GetGeomType(handle) != C.wkbNone {
			layers = append(layers, Layer{handle})
		}
	}
	return layers
}

// Name is the name of the table.
func (l Layer) Name() string { return C.GoString(C.OGR_L_GetName(l.handle)) }

// Reference is nil if the layer states none.
func (l Layer) Reference() *Reference { return copyReference(C.OGR_L_GetSpatialRef(l.handle)) }

// Fields lists the columns.
func (l Layer) Fields() []Field {
	definition := C.OGR_L_GetLayerDefn(l.handle)
	var fields []Field
	for i := range C.OGR_FD_GetFieldCount(definition) {
		field := C.OGR_FD_GetFieldDefn(definition, i)
		fields = append(fields, Field{C.GoString(C.OGR_Fld_GetNameRef(field)), C.OGR_Fld_GetType(field) == C.OFTString})
	}
	return fields
}

// Features reads the rows that have a shape.
func (l Layer) Features() ([]Feature, error) {
	var features []Feature
	err := try(func(*arena) bool {
		C.OGR_L_ResetReading(l.handle)
		for row := C.OGR_L_GetNextFeature(l.handle); row != nil; row = C.OGR_L_GetNextFeature(l.handle) {
			if shape := C.OGR_F_GetGeometryRef(row); shape != nil && C.OGR_G_IsEmpty(shape) == 0 {
				feature := Feature{Shape: polygonWKB(shape)}
				for i := range C.OGR_F_GetFieldCount(row) {
					feature.Values = append(feature.Values, C.GoString(C.OGR_F_GetFieldAsString(row, i)))
				}
				features = append(features, feature)
			}
			C.OGR_F_Destroy(row)
		}
		return true
	})
	return features, err
}

func polygonWKB(shape C.OGRGeometryH) []byte {
	plain := C.OGR_G_ForceToMultiPolygon(C.OGR_G_GetLinearGeometry(shape, 0, nil))
	if plain == nil {
		return nil
	}
	defer C.OGR_G_DestroyGeometry(plain)
	C.OGR_G_FlattenTo2D(plain)
	wkb := make([]byte, C.OGR_G_WkbSizeEx(plain))
	C.OGR_G_ExportToWkb(plain, C.wkbNDR, (*C.uchar)(&wkb[0]))
	return wkb
}
