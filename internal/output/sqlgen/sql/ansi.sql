{{/*
Nothing but CASE, arithmetic and derived tables. For item j, krca_rj is its rank and krca_xj
its centred mid-rank; krca_dl is four times the squared distance to the centroid of cluster l.
*/ -}}
SELECT krca_scored.*,
  CASE WHEN krca_valid = 0 THEN NULL
       {{- range .Choices}}
       {{if .Beats}}WHEN {{.Beats}} THEN{{else}}ELSE{{end}} {{.Cluster}}
       {{- end}} END AS {{.ClusterColumn}},
  CASE WHEN krca_valid = 0 THEN NULL
       {{- range .Choices}}
       {{if .Beats}}WHEN {{.Beats}} THEN{{else}}ELSE{{end}} krca_d{{.Cluster}} * 0.25
       {{- end}} END AS {{.DistanceColumn}}
FROM (
  SELECT krca_centred.*,
    {{- range .Centroids}}
    {{range $j, $y := .Centred}}{{if $j}} + {{end}}(krca_x{{sum $j 1}} - ({{$y}})) * (krca_x{{sum $j 1}} - ({{$y}})){{end}} AS krca_d{{.Cluster}},
    {{- end}}
    CASE WHEN ({{range $j, $item := .Items}}{{if $j}} OR {{end}}krca_centred.{{name $item}} IS NOT NULL{{end}})
          AND {{range $j, $item := .Items}}{{if $j}} AND {{end}}COALESCE(krca_centred.{{name $item}}, 1) BETWEEN 1 AND {{$.M}}{{end}}
          AND ({{range $j, $_ := .Items}}{{if $j}} AND {{end}}krca_r{{sum $j 1}} IN ({{$.WholeRanks}}){{end}}
               OR {{range $j, $_ := .Items}}{{if $j}} AND {{end}}krca_r{{sum $j 1}} IN ({{sum $.M 1}}, (krca_x{{sum $j 1}} + {{sum $.M 1}}) * 0.5){{end}})
         THEN 1 ELSE 0 END AS krca_valid
  FROM (
    SELECT krca_ranked.*
      {{- range $j, $_ := .Items}},
      {{range $i, $_ := $.Items}}{{if $i}} + {{end}}CASE WHEN krca_r{{sum $j 1}} > krca_r{{sum $i 1}} THEN 1 WHEN krca_r{{sum $j 1}} < krca_r{{sum $i 1}} THEN -1 ELSE 0 END{{end}} AS krca_x{{sum $j 1}}
      {{- end}}
    FROM (
      SELECT krca_rows.*
        {{- range $j, $item := .Items}},
        COALESCE(krca_rows.{{name $item}}, {{sum $.M 1}}) AS krca_r{{sum $j 1}}
        {{- end}}
      FROM {{.Table}} krca_rows
    ) krca_ranked
  ) krca_centred
) krca_scored
