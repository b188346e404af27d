# R's values as JSON and as a query. Numbers are written here, because jsonlite and httr2 round
# them to 15 significant digits or fewer, and a double needs 17.

table_body <- function(data) {
  if (is.data.frame(data)) return(utf8_bytes(json_table(data)))
  if (!is_file(data)) refuse("data", "must be a data frame, or the path of a file that exists")
  readBin(data, "raw", file.size(data))
}

is_file <- function(x) is.character(x) && length(x) == 1 && utils::file_test("-f", x)

as_json <- function(fields) utf8_bytes(json_object(fields))

# A vector is a repeated parameter. `columns` may be named, as c(header = "field").
as_query <- function(fields) {
  parameters <- unlist(Map(query_parameter, names(fields), fields))
  if (length(parameters)) paste0("?", paste(parameters, collapse = "&")) else ""
}

query_parameter <- function(name, value) {
  texts <- vapply(plain(value), function(item) toString(as_text(plain(item))), "")
  if (name == "columns" && !is.null(names(value))) texts <- paste0(names(value), ":", texts)
  paste0(percent_encoded(name), "=", percent_encoded(texts), recycle0 = TRUE)
}

percent_encoded <- function(text) {
  vapply(enc2utf8(text), utils::URLencode, "", reserved = TRUE, repeated = TRUE)
}

utf8_bytes <- function(text) charToRaw(enc2utf8(text))

json_table <- function(data) {
  if (!length(data)) refuse("data", "has no columns")
  if (repeated <- anyDuplicated(names(data))) {
    refuse("data", sprintf('has several columns "%s": rename all but one', names(data)[repeated]))
  }
  if (!nrow(data)) return(json_object(lapply(data, function(column) list()))) # the header alone
  members <- unname(Map(paste0, json_keys(data), lapply(data, json_items)))
  json_array(paste0("{", do.call(paste, c(members, sep = ",")), "}"))
}

json_value <- function(x) {
  if (is.null(x)) return("null")
  if (is.list(x) && !is.null(names(x))) return(json_object(x))
  items <- json_items(x)
  if (length(items) == 1) items else json_array(items)
}

json_object <- function(x) {
  paste0("{", paste0(json_keys(x), vapply(x, json_value, ""), collapse = ","), "}")
}

json_array <- function(items) paste0("[", paste(items, collapse = ","), "]")

json_keys <- function(x) paste0(json_strings(names(x)), ":", recycle0 = TRUE)

# The JSON of each item of x.
json_items <- function(x) {
  x <- plain(x)
  if (is.list(x)) return(vapply(x, json_value, ""))
  items <- switch(typeof(x), character = json_strings(x), logical = tolower(x), json_numbers(x))
  replace(items, is.na(x), "null")
}

json_strings <- function(x) {
  x <- iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "byte")
  for (code in c(utf8ToInt('\\"'), 1:31)) {
    x <- gsub(intToUtf8(code), sprintf("\\u%04x", code), x, fixed = TRUE)
  }
  sprintf('"%s"', x)
}

json_numbers <- function(x) {
  # As null, an infinity would pass for a missing value and be replaced by a default.
  ifelse(is.infinite(x), sprintf('"%s"', x), as_text(x))
}

as_text <- function(x) if (is.double(x)) sprintf("%.17g", x) else as.character(x)

# A bare list, or a bare vector of numbers, logicals or text, with one item for each row of x.
plain <- function(x) {
  if (!is.null(x) && !is.atomic(x) && !is.list(x)) {
    refuse("...", paste("a", class(x)[1], "cannot be sent: values are numbers, text or logicals"))
  }
  if (length(dim(x)) == 2) return(lapply(seq_len(nrow(x)), function(row) x[row, ]))
  if (inherits(x, "haven_labelled")) return(with_labels(x))
  if (inherits(x, c("factor", "Date", "POSIXt", "integer64"))) return(as.character(x))
  if (is.complex(x) || is.raw(x)) return(as.character(x))
  attributes(x) <- NULL
  x
}

# A label stands for its code, as in a .dta file: the code 1 may well be labelled "opposite".
with_labels <- function(x) {
  codes <- as.vector(unclass(x))
  labels <- attr(x, "labels", exact = TRUE)
  texts <- as_text(codes)
  label <- match(codes, labels)
  texts[!is.na(label)] <- names(labels)[label[!is.na(label)]]
  # SPSS can declare any codes to be missing.
  range <- attr(x, "na_range")
  texts[is.na(codes) | codes %in% attr(x, "na_values")] <- NA
  texts[which(codes >= range[1] & codes <= range[2])] <- NA
  texts
}
