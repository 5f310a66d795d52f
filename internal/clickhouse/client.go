// Package clickhouse runs KRCA on rankings that stay in a ClickHouse table, through
// the server's HTTP interface.
package clickhouse

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

// A Client sends queries to one server.
type Client struct {
	address        url.URL
	user, password string
	http           *http.Client
	timeout        time.Duration
	// current is the server's settings, once known. Only those that need another
	// value are sent, since a read-only user may change none.
	current map[string]string
	// forSelects are sent with every query that has rows for an answer.
	forSelects map[string]string
	// received counts the bytes of all answers.
	received atomic.Int64
}

// NewClient takes credentials and certificates from the environment. The time-out
// is for each query.
func NewClient(address string, timeout time.Duration, getenv func(string) string) (*Client, error) {
	// The address is never quoted here: it may hold a password.
	u, err := url.Parse(address)
	hasCredentials := strings.Contains(address, "@") ||
		(err == nil && (u.Query().Has("password") || u.Query().Has("user")))
	if hasCredentials {
		return nil, errors.New(
			"--clickhouse must not hold credentials; set CLICKHOUSE_USER and CLICKHOUSE_PASSWORD instead")
	}
	if err != nil || !isPlainHTTP(u) {
		return nil, errors.New("--clickhouse must be the address of the HTTP interface, such as " +
			"http://127.0.0.1:8123, without parameters; name a database as DATABASE.TABLE")
	}
	certificates, err := tlsConfig(getenv)
	if err != nil {
		return nil, err
	}
	return &Client{
		address: *u, user: getenv("CLICKHOUSE_USER"), password: getenv("CLICKHOUSE_PASSWORD"), timeout: timeout,
		http: &http.Client{
			Transport: &http.Transport{
				Proxy: http.ProxyFromEnvironment, DialContext: (&net.Dialer{Timeout: 10 * time.Second}).DialContext,
				TLSClientConfig: certificates, TLSHandshakeTimeout: 10 * time.Second, DisableKeepAlives: true,
			},
			// A redirect could lead the credentials to another host.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}, nil
}

func isPlainHTTP(u *url.URL) bool {
	return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != "" && u.RawQuery == "" && u.Fragment == ""
}

func tlsConfig(getenv func(string) string) (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if path := getenv("CLICKHOUSE_CA_FILE"); path != "" {
		pem, err := os.ReadFile(path)
		config.RootCAs = x509.NewCertPool()
		if err != nil || !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("CLICKHOUSE_CA_FILE: %s is no readable file of PEM certificates", path)
		}
	}
	if path := getenv("CLICKHOUSE_CERT_FILE"); path != "" {
		pair, err := tls.LoadX509KeyPair(path, cmp.Or(getenv("CLICKHOUSE_KEY_FILE"), path))
		if err != nil {
			return nil, fmt.Errorf("CLICKHOUSE_CERT_FILE and CLICKHOUSE_KEY_FILE: %w", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}

// String is the server's address.
func (c *Client) String() string { return strings.TrimSuffix(c.address.String(), "/") }

// ExposesPassword says that a password would cross a network unencrypted.
func (c *Client) ExposesPassword() bool {
	host := c.address.Hostname()
	return c.password != "" && c.address.Scheme == "http" && host != "localhost" && !net.ParseIP(host).IsLoopback()
}

// Received is the number of bytes that the server has sent.
func (c *Client) Received() int64 { return c.received.Load() }

// A query is SQL whose answer comes as tab-separated rows.
type query struct {
	sql string
	// columns is the number of cells in a row.
	columns int
	// blockRows bounds the rows that the server works on at a time, if it is not 0.
	blockRows int
	// settings are for this query alone.
	settings map[string]string
	// once forbids a second try.
	once bool
}

const tries = 3

// each passes on the rows of the answer, whose cells are still escaped. It tries
// again after a passing fault, unless it has already passed on a row.
func (c *Client) each(ctx context.Context, q query, row func(cells []string) error) (err error) {
	wait := 250 * time.Millisecond
	for try := 1; ; try++ {
		err = c.try(ctx, q, func(cells []string) error {
			q.once = true
			return row(cells)
		})
		if _, transient := errors.AsType[transientError](err); !transient || q.once || try == tries {
			break
		}
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
		wait *= 4
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err == nil {
		return nil
	}
	message := err.Error()
	if c.password != "" {
		message = strings.ReplaceAll(message, c.password, "***")
	}
	failure, _ := errors.AsType[codedError](err)
	return codedError{fmt.Errorf("ClickHouse at %s: %s", c, message), failure.code}
}

// all holds a small answer.
func (c *Client) all(ctx context.Context, q query) (rows [][]string, err error) {
	err = c.each(ctx, q, func(cells []string) error {
		rows = append(rows, cells)
		return nil
	})
	return rows, err
}

func (c *Client) try(ctx context.Context, q query, row func([]string) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	id, parameters := "krca-"+rand.Text(), c.settingsFor(q)
	parameters.Set("query_id", id)
	limited, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	err := c.post(limited, q, parameters, row)
	if limited.Err() != nil && err != nil {
		// On an old server, or for a read-only user, closing the connection does not stop the query.
		killing, stop := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
		defer stop()
		_ = c.post(killing, query{sql: "KILL QUERY WHERE query_id = '" + id + "' ASYNC"}, nil, nil)
		return fmt.Errorf("a query took more than %s, and was cancelled; raise --timeout", c.timeout)
	}
	return err
}

func (c *Client) post(ctx context.Context, q query, parameters url.Values, row func([]string) error) error {
	address := c.address
	address.RawQuery = parameters.Encode()
	if q.columns > 0 {
		q.sql += "\nFORMAT TabSeparated"
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address.String(), strings.NewReader(q.sql))
	if err != nil {
		return err
	}
	if c.user != "" || c.password != "" {
		request.SetBasicAuth(cmp.Or(c.user, "default"), c.password)
	}
	response, err := c.http.Do(request)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return fmt.Errorf("%w; set CLICKHOUSE_CA_FILE to the certificate of its authority", errors.Unwrap(err))
	} else if err != nil {
		return transientError{fmt.Errorf(
			"it cannot be reached (%w); check the address, and that the server is up", errors.Unwrap(err))}
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		text, _ := io.ReadAll(io.LimitReader(response.Body, 1<<16))
		return serverError(string(text), response.StatusCode)
	}
	return c.readRows(response.Body, q.columns, row)
}
