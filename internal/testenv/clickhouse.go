package testenv

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Shards is two ClickHouse servers on loopback, which form the cluster "pair".
// Besides the default user they have "lenient", whose profile would answer from
// part of the data, and "reader", who is read-only; both have Password.
type Shards struct {
	URLs    [2]string
	servers [2]*exec.Cmd
}

// Password is that of the users of Shards.
const Password = "correct-horse-7"

const usersXML = `<yandex>
  <profiles>
    <default/>
    <lenient><skip_unavailable_shards>1</skip_unavailable_shards></lenient>
    <reader><readonly>1</readonly></reader>
  </profiles>
  <quotas><default/></quotas>
  <users>
    <default><password/><profile>default</profile>%[1]s</default>
    <lenient><password>%[2]s</password><profile>lenient</profile>%[1]s</lenient>
    <reader><password>%[2]s</password><profile>reader</profile>%[1]s</reader>
  </users>
</yandex>`

const configXML = `<yandex>
  <listen_host>127.0.0.1</listen_host><http_port>%[2]d</http_port><tcp_port>%[3]d</tcp_port>
  <path>%[1]s/</path><users_config>%[1]s/users.xml</users_config>
  <logger><level>warning</level><log>%[1]s/log</log></logger>
  <mark_cache_size>67108864</mark_cache_size><timezone>UTC</timezone>
  <remote_servers><pair>
    <shard><replica><host>127.0.0.1</host><port>%[4]d</port></replica></shard>
    <shard><replica><host>127.0.0.1</host><port>%[5]d</port></replica></shard>
  </pair></remote_servers>
</yandex>`

// StartClickHouse runs Shards until the test ends.
func StartClickHouse(t testing.TB) *Shards {
	t.Helper()
	shards, err := StartShards(Program(t, "clickhouse-server", "/usr/sbin/clickhouse-server"), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(shards.Close)
	return shards
}

// StartShards keeps the servers' files in dir.
func StartShards(program, dir string) (*Shards, error) {
	ports, err := FreePorts(4)
	if err != nil {
		return nil, err
	}
	httpPorts, tcpPorts := ports[:2], ports[2:]
	s := &Shards{}
	for shard := range s.servers {
		home := filepath.Join(dir, fmt.Sprint("shard", shard))
		config := fmt.Sprintf(configXML, home, httpPorts[shard], tcpPorts[shard], tcpPorts[0], tcpPorts[1])
		s.URLs[shard] = fmt.Sprint("http://127.0.0.1:", httpPorts[shard])
		if err := s.start(shard, program, home, config); err != nil {
			s.Close()
			return nil, err
		}
	}
	return s, nil
}

// start runs one server with its files in home.
func (s *Shards) start(shard int, program, home, config string) error {
	if err := os.MkdirAll(home, 0o700); err != nil {
		return err
	}
	users := fmt.Sprintf(usersXML, "<networks><ip>127.0.0.1</ip></networks><quota>default</quota>", Password)
	for name, text := range map[string]string{"users.xml": users, "config.xml": config} {
		if err := os.WriteFile(filepath.Join(home, name), []byte(text), 0o600); err != nil {
			return err
		}
	}
	return s.run(shard, exec.Command(program, "--config-file="+filepath.Join(home, "config.xml")))
}

// run starts a server, and waits until it answers.
func (s *Shards) run(shard int, server *exec.Cmd) error {
	s.servers[shard] = server
	err := server.Start()
	if err != nil {
		return err
	}
	isUp := func() bool {
		_, err = s.Query(shard, "SELECT 1")
		return err == nil
	}
	if !Eventually(isUp) {
		return fmt.Errorf("ClickHouse did not start: %w", err)
	}
	return nil
}

// Query returns a shard's answer.
func (s *Shards) Query(shard int, sql string) (string, error) {
	response, err := http.Post(s.URLs[shard], "text/plain", strings.NewReader(sql))
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK {
		err = errors.New(string(text))
	}
	return strings.TrimSpace(string(text)), err
}

// Kill ends a shard at once.
func (s *Shards) Kill(shard int) {
	if server := s.servers[shard]; server != nil && server.Process != nil {
		_ = server.Process.Kill()
		_ = server.Wait()
	}
}

// Close ends both.
func (s *Shards) Close() {
	s.Kill(0)
	s.Kill(1)
}
