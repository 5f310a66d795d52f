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
	"time"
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
  <profiles><default/><lenient><skip_unavailable_shards>1</skip_unavailable_shards></lenient><reader><readonly>1</readonly></reader></profiles>
  <quotas><default/></quotas>
  <users>
    <default><password/><profile>default</profile>%[1]s</default>
    <lenient><password>%[2]s</password><profile>lenient</profile>%[1]s</lenient>
    <reader><password>%[2]s</password><profile>reader</profile>%[1]s</reader>
  </users>
</yandex>`

const configXML = `<yandex>
  <listen_host>127.0.0.1</listen_host><http_port>%[2]d</http_port><tcp_port>%[3]d</tcp_port>
  <path>%[1]s/</path><users_config>%[1]s/users.xml</users_config><logger><level>warning</level><log>%[1]s/log</log></logger>
  <mark_cache_size>67108864</mark_cache_size><timezone>UTC</timezone>
  <remote_servers><pair>
    <shard><replica><host>127.0.0.1</host><port>%[4]d</port></replica></shard>
    <shard><replica><host>127.0.0.1</host><port>%[5]d</port></replica></shard>
  </pair></remote_servers>
</yandex>`

// StartShards keeps the servers' files in dir.
func StartShards(program, dir string) (*Shards, error) {
	ports, err := FreePorts(4)
	s := &Shards{}
	for i := 0; err == nil && i < len(s.servers); i++ {
		home := filepath.Join(dir, fmt.Sprint("shard", i))
		s.URLs[i], s.servers[i] = fmt.Sprint("http://127.0.0.1:", ports[i]), exec.Command(program, "--config-file="+filepath.Join(home, "config.xml"))
		err = errors.Join(os.MkdirAll(home, 0o700),
			os.WriteFile(filepath.Join(home, "users.xml"), fmt.Appendf(nil, usersXML, "<networks><ip>127.0.0.1</ip></networks><quota>default</quota>", Password), 0o600),
			os.WriteFile(filepath.Join(home, "config.xml"), fmt.Appendf(nil, configXML, home, ports[i], ports[2+i], ports[2], ports[3]), 0o600),
			s.servers[i].Start())
		for try := 0; err == nil; try++ {
			if _, down := s.Query(i, "SELECT 1"); down == nil {
				break
			} else if time.Sleep(100 * time.Millisecond); try == 600 {
				err = fmt.Errorf("ClickHouse did not start: %w", down)
			}
		}
	}
	if err != nil {
		s.Close()
	}
	return s, err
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
