#pragma once

#include "rbno/field/transfer.hpp"

namespace rbno::field {

/// One coefficient, or a table of cases for a piecewise field.
struct CoefficientSet {
  Vector single;                   ///< The value at each site; used if there are no cases
  Matrix cases;                    ///< Shape (cases, regions)
  std::vector<std::string> labels; ///< Of each case
  std::vector<std::string> notes;  ///< What the user should know about how they were read

  /// Shape (cases, the project's parameters); empty for their centre.
  Matrix parameters;

  [[nodiscard]] Index count() const { return std::max<Index>(cases.rows(), 1); }
  /// One whole sample.
  [[nodiscard]] Vector at(const Field& field, Index index) const {
    Vector sample = field.centre();
    if (cases.cols() > 0 || single.size() > 0)
      sample.head(field.sites().rows()) =
          cases.rows() == 0 ? single.head(field.sites().rows()).eval()
                            : field.plain().coefficient(cases.row(index).transpose());
    if (parameters.size() > 0)
      sample.tail(parameters.cols()) = parameters.row(index);
    return sample;
  }
};

/// Reads a text table, a NumPy array, a raster or a VTK XML file, whichever the content is.
/// docs/measured-data.md gives the layouts.
/// @throws InputError
CoefficientSet read_coefficients(const Target& target);

/// Reads one coefficient, taking the sites' bounding box for the part's.
/// @param key Names the file's role in errors
Vector read_measured(const std::filesystem::path& path, const Field& field, int dimension,
                     const std::string& key);

} // namespace rbno::field
