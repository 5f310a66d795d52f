{{/* The aliases of ClickHouseRows.Aliases. Each lambda calls an entry of the row krca_v. */ -}}

{{define "number"}}toFloat64(assumeNotNull(krca_v)){{end -}}

{{define "rank"}}{{if .HighFirst}}{{sum .M 1}} - {{end}}{{template "number"}}{{end -}}

{{define "is unranked" -}}
isNull(krca_v){{range .Blanks}} OR assumeNotNull(krca_v) = {{.}}{{end}}{{if .Fractions}} OR isNaN({{template "number"}}){{end}}
{{- end -}}

{{/* A key that orders the items by rank, with room to add or subtract an item's number. */ -}}
{{define "sort key"}}{{sum .M .M 2}} * if(krca_v = 0, {{sum .M 1}}, krca_v){{end -}}

{{.Given}} AS krca_given,
  arrayResize(arrayMap(krca_v -> multiIf({{template "is unranked" .}}, 0.,
    {{template "number"}} >= 1 AND {{template "number"}} <= {{.M}}, {{template "rank" .}}, -1.), krca_given), {{.M}}) AS krca_ranks,
  length(krca_given) IN (0, {{.M}}) AND arrayAll(krca_v -> krca_v = 0, krca_ranks) AS krca_blank,
{{- if .Strict}}
  arrayMap(krca_v -> toInt16(2 * ({{template "rank" .}}) - {{sum .M 1}}), krca_given) AS krca_x,
  toInt64({{.Norm}}) AS krca_xx,
{{- else}}
  {{- /* An item's place from the top less its place from the bottom. Within a tie both go by item order, which cancels. */}}
  arrayMap((krca_up, krca_down) -> toInt32(krca_up) - toInt32(krca_down),
    arraySort((krca_j, krca_v) -> krca_v, arrayEnumerate(krca_ranks), arraySort((krca_j, krca_v) -> krca_j + {{template "sort key" .}}, arrayEnumerate(krca_ranks), krca_ranks)),
    arraySort((krca_j, krca_v) -> krca_v, arrayEnumerate(krca_ranks), arraySort((krca_j, krca_v) -> krca_j - {{template "sort key" .}}, arrayEnumerate(krca_ranks), krca_ranks))) AS krca_x,
  arraySum(krca_v -> krca_v * krca_v, krca_x) AS krca_xx,
{{- end}}
  length(krca_given) = {{.M}} AND NOT krca_blank AND arrayAll(krca_v -> krca_v >= 0, krca_ranks)
{{- if .Fractions}}
    AND (arrayAll(krca_v -> krca_v = floor(krca_v), krca_ranks)
      OR arrayAll((krca_v, krca_c) -> krca_v = 0 OR 2 * krca_v = krca_c + {{sum .M 1}}, krca_ranks, krca_x)
  {{- if .HighFirst}}{{/* Mid-ranks that count from 1 were turned around, which moved them down past the unranked items. */}}
      OR arrayAll((krca_v, krca_c) -> krca_v = 0 OR 2 * (krca_v - countEqual(krca_ranks, 0.)) = krca_c + {{sum .M 1}}, krca_ranks, krca_x)
  {{- end}})
{{- end}} AS krca_valid
