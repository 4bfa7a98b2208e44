#include "gdal_reader.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/text_file.hpp"
#include "rbno/field/no_data.hpp"
#include "rbno/field/raster_job.hpp"

#include <fmt/format.h>
#include <gdal_frmts.h>
#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <list>

namespace rbno::reader {
namespace {

/// One raster file. GDAL sees copies in memory, under names that mean nothing special to it.
class GdalRaster {
public:
  explicit GdalRaster(field::RasterRequest request) : _request(std::move(request)) {
    CPLPushErrorHandlerEx(
        [](CPLErr level, CPLErrorNum, const char* message) {
          // libtiff only warns of a tag that it could not read, such as the position.
          if (level >= CE_Failure ||
              std::string_view(message).find("IO error") != std::string::npos)
            *static_cast<bool*>(CPLGetErrorHandlerUserData()) = true;
        },
        &_has_failed);
    GDALRegister_GTiff();
    GDALRegister_AAIGrid();
    CPLSetConfigOption("AAIGRID_DATATYPE", "Float64");
    const std::string name = _request.is_tiff ? "/vsimem/raster.tif" : "/vsimem/raster.asc";
    show(name, std::move(_request.bytes));
    show_companions(name);
    _data.reset(GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY));
    require_sound(_data != nullptr);
  }

  ~GdalRaster() {
    _data.reset();
    CPLPopErrorHandler();
  }

  GdalRaster(const GdalRaster&) = delete;
  GdalRaster& operator=(const GdalRaster&) = delete;

  std::string reply() {
    _reply.columns = _data->GetRasterXSize();
    _reply.rows = _data->GetRasterYSize();
    if (1.0 * _reply.columns * _reply.rows > field::most_pixels)
      refuse(fmt::format("has {} × {} pixels, and the limit is {} million", _reply.columns,
                         _reply.rows, field::most_pixels / 1e6),
             "Cut it to the part with gdal_translate -projwin, or thin it out with -outsize.");
    const Vector values = read_values(choose_band());
    read_position();
    std::string bytes;
    nlohmann::json::to_cbor(_reply, bytes);
    return bytes.append(reinterpret_cast<const char*>(values.data()),
                        values.size() * sizeof(double));
  }

private:
  [[noreturn]] void refuse(std::string_view fault, std::string_view remedy) const {
    throw InputError(_request.key, fmt::format("'{}' {}", _request.path, fault), remedy);
  }

  void require_sound(bool is_sound) const {
    if (!is_sound || _has_failed)
      refuse(fmt::format("is {} that GDAL cannot read: it is cut short, damaged or of a rare kind",
                         _request.is_tiff ? "a TIFF file" : "an ESRI ASCII grid"),
             "Save it again; gdalinfo -checksum names the fault.");
  }

  void show(const std::string& name, std::string bytes) {
    std::string& kept = _files.emplace_back(std::move(bytes));
    VSIFCloseL(VSIFileFromMemBuffer(name.c_str(), reinterpret_cast<GByte*>(kept.data()),
                                    kept.size(), FALSE));
  }

  /// The files beside a raster that may hold its position, unit, scale or mask.
  void show_companions(const std::string& name) {
    namespace fs = std::filesystem;
    const auto offer = [&](const fs::path& file, const std::string& as) {
      if (std::error_code ignored; fs::is_regular_file(file, ignored))
        show(as, read_file(file, _request.key));
    };
    for (const char* extension : {".tfw", ".TFW", ".tifw", ".tiffw", ".wld", ".prj", ".PRJ"}) {
      const std::string kind = lower_case(extension) == ".prj" ? ".prj" : ".tfw";
      offer(fs::path(_request.path).replace_extension(extension),
            fs::path(name).replace_extension(kind));
    }
    // An ESRI grid comes with a no-data value of ours, which the one in such a file would replace.
    if (_request.is_tiff) {
      for (const char* ending : {".aux.xml", ".msk"})
        offer(_request.path + ending, name + ending);
    }
  }

  GDALRasterBand& choose_band() {
    if (const int pages = CSLCount(_data->GetMetadata("SUBDATASETS")) / 2; pages > 1)
      refuse(fmt::format("is a stack of {} images", pages),
             "Take one with gdal_translate GTIFF_DIR:1:FILE out.tif, or save all as one array of "
             "the shape (z, y, x) with numpy.save.");
    std::vector<GDALRasterBand*> bands;
    std::vector<std::string> names;
    for (GDALRasterBand* band : _data->GetBands()) {
      const std::string name = decode_name(band->GetDescription());
      if (lower_case(name) == "coefficient" || lower_case(name) == "value")
        return *band;
      if (band->GetColorInterpretation() == GCI_AlphaBand)
        continue;
      bands.push_back(band);
      names.push_back(name.empty() ? std::to_string(band->GetBand()) : name);
    }
    require_sound(!bands.empty());
    if (bands.size() > 1)
      refuse(bands[0]->GetColorInterpretation() == GCI_RedBand
                 ? "has bands for the colours of a picture"
                 : fmt::format("has the bands {:.200}", fmt::format("{}", fmt::join(names, ", "))),
             "Take the one with the coefficient by gdal_translate -b, or describe it as "
             "'coefficient'.");
    return *bands[0];
  }

  template <typename Array>
  void read_band(GDALRasterBand& band, GDALDataType type, Array& array) const {
    array.resize(Index{_reply.columns} * _reply.rows);
    require_sound(band.RasterIO(GF_Read, 0, 0, _reply.columns, _reply.rows, array.data(),
                                _reply.columns, _reply.rows, type, 0, 0) == CE_None);
  }

  Vector read_values(GDALRasterBand& band) {
    if (GDALDataTypeIsComplex(band.GetRasterDataType()) != 0)
      refuse("holds complex numbers", "Save the coefficient as real numbers.");
    Vector values;
    read_band(band, GDT_Float64, values);
    if (const char* type = band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE");
        type != nullptr && std::string_view(type) == "SIGNEDBYTE")
      values = (values.array() > 127).select(values.array() - 256, values);
    Eigen::Array<GByte, Eigen::Dynamic, 1> mask;
    read_band(*band.GetMaskBand(), GDT_Byte, mask);
    values =
        (mask == 0).select(field::no_value, values.array() * band.GetScale() + band.GetOffset());

    std::vector<std::string>& notes = _reply.notes;
    if (band.GetScale() != 1 || band.GetOffset() != 0)
      notes.push_back(fmt::format("The raster's scale of {:g} and offset of {:g} were applied.",
                                  band.GetScale(), band.GetOffset()));
    if (const std::string unit = decode_name(band.GetUnitType()); !unit.empty())
      notes.push_back(fmt::format("The raster gives its values in {:.40}. They were taken as they "
                                  "are, so check that the project uses the same unit.",
                                  unit));
    if (band.GetColorTable() != nullptr)
      notes.emplace_back("The raster has a palette. The numbers of its colours were taken as the "
                         "coefficient.");
    return values;
  }

  void read_position() {
    _reply.transform.resize(6);
    if (_data->GetGeoTransform(_reply.transform.data()) != CE_None) {
      _reply.transform.clear();
      if (_data->GetGCPCount() > 0 || _data->GetMetadata("RPC") != nullptr)
        refuse("is placed by control points", "Resample it with gdalwarp.");
    }
    require_sound(true);
    if (const OGRSpatialReference* system = _data->GetSpatialRef()) {
      const char* unit = nullptr;
      const bool has_degrees = system->IsGeographic() != 0;
      _reply.metres = has_degrees ? 0 : system->GetLinearUnits(&unit);
      _reply.unit = has_degrees ? "degrees" : unit != nullptr ? unit : "";
      if (_reply.unit == "unknown")
        _reply.unit.clear();
    }
  }

  field::RasterRequest _request;
  field::RasterReply _reply;
  std::list<std::string> _files; ///< GDAL points into them
  bool _has_failed = false;
  GDALDatasetUniquePtr _data;
};

} // namespace

std::string read_with_gdal(std::string_view request) {
  return GdalRaster(nlohmann::json::from_cbor(request)).reply();
}

} // namespace rbno::reader
