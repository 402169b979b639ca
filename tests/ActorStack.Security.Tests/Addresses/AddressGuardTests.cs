using System.Net;
using System.Text;
using ActorStack.Security.Addresses;
using ActorStack.Security.Permissions;
using ActorStack.Security.Principals;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Addresses;

// The guard only decides, so nothing here opens a socket.
public sealed class AddressGuardTests
{
    private static readonly IPAddress Public = IPAddress.Parse("93.184.215.14");

    private readonly AddressGuard _guard = new([], []);

    [Theory]
    [InlineData(null, "0.0.0.0", "0.255.255.255", "1.0.0.0")]
    [InlineData("9.255.255.255", "10.0.0.0", "10.255.255.255", "11.0.0.0")]
    [InlineData("100.63.255.255", "100.64.0.0", "100.127.255.255", "100.128.0.0")]
    [InlineData("126.255.255.255", "127.0.0.0", "127.255.255.255", "128.0.0.0")]
    [InlineData("169.253.255.255", "169.254.0.0", "169.254.255.255", "169.255.0.0")]
    [InlineData("172.15.255.255", "172.16.0.0", "172.31.255.255", "172.32.0.0")]
    [InlineData("191.255.255.255", "192.0.0.0", "192.0.0.255", "192.0.1.0")]
    [InlineData("192.0.1.255", "192.0.2.0", "192.0.2.255", "192.0.3.0")]
    [InlineData("192.31.195.255", "192.31.196.0", "192.31.196.255", "192.31.197.0")]
    [InlineData("192.52.192.255", "192.52.193.0", "192.52.193.255", "192.52.194.0")]
    [InlineData("192.88.98.255", "192.88.99.0", "192.88.99.255", "192.88.100.0")]
    [InlineData("192.167.255.255", "192.168.0.0", "192.168.255.255", "192.169.0.0")]
    [InlineData("192.175.47.255", "192.175.48.0", "192.175.48.255", "192.175.49.0")]
    [InlineData("198.17.255.255", "198.18.0.0", "198.19.255.255", "198.20.0.0")]
    [InlineData("198.51.99.255", "198.51.100.0", "198.51.100.255", "198.51.101.0")]
    [InlineData("203.0.112.255", "203.0.113.0", "203.0.113.255", "203.0.114.0")]
    [InlineData("223.255.255.255", "224.0.0.0", "255.255.255.255", null)]
    [InlineData(null, "::", "1fff:ffff::", "2000::")]
    [InlineData("2000:ffff::", "2001::", "2001:1ff:ffff::", "2001:200::")]
    [InlineData("2001:db7:ffff::", "2001:db8::", "2001:db8:ffff::", "2001:db9::")]
    [InlineData("2001:ffff::", "2002::", "2002:ffff::", "2003::")]
    [InlineData("2620:4f:7fff::", "2620:4f:8000::", "2620:4f:8000:ffff::", "2620:4f:8001::")]
    [InlineData("3ffe:ffff::", "3fff::", "3fff:fff::", "3fff:1000::")]
    [InlineData("3fff:ffff::", "4000::", "ffff::", null)]
    public void A_special_range_is_refused_from_its_first_address_to_its_last_and_no_further(
        string? below, string first, string last, string? above)
    {
        Assert.Equal((false, false), (IsAdmitted(first), IsAdmitted(last)));
        Assert.All(new[] { below, above }.OfType<string>(), address => Assert.True(IsAdmitted(address)));
    }

    [Theory]
    [InlineData("::1 fe80::1%3 fec0::1 fd00:ec2::254 ff02::1 100::1 5f00::1 64:ff9b:1::1 168.63.129.16", false)]
    [InlineData("::ffff:127.0.0.1 ::ffff:10.0.0.1 ::127.0.0.1 ::ffff:0:10.0.0.1 64:ff9b::169.254.169.254", false)]
    [InlineData("2002:7f00:1:: 2001:0:a00:1:: 2600::5efe:10.0.0.1 2600::200:5efe:192.168.0.1", false)]
    [InlineData("::ffff:93.184.215.14 64:ff9b::93.184.215.14 2600::5efe:93.184.215.14 2606:4700::1111", true)]
    public void An_address_is_judged_with_the_one_that_it_embeds(string addresses, bool admitted) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(admitted, IsAdmitted(address)));

    [Fact]
    public void Odd_spellings_of_a_private_address_are_refused_without_a_look_up()
    {
        string[] hosts =
        [
            "2130706433", "0x7f000001", "0177.0.0.1", "127.1", "0x7f.1", "127.0.0.1.", "0", "%31%32%37.0.0.1",
            "１２７。０。０。１", "①②⑦.0.0.1", "[::ffff:7f00:1]", "[0:0:0:0:0:0:0:1]", "public.test@10.0.0.1",
            "10.0.0.1\\@public.test", "0251.0376.0251.0376", "localhost", "LOCALHOST.", "a.b.localhost",
        ];
        Assert.All(
            hosts, host => Assert.Equal(Rules.PrivateAddress, _guard.CheckUrl(Url($"http://{host}/"), OriginAttributes.Default)?.Rule));
        Assert.Null(_guard.CheckUrl(Url("http://localhost.example/"), OriginAttributes.Default));
    }

    [Fact]
    public void Of_mixed_answers_only_the_public_ones_are_admitted() =>
        Assert.Equal([Public], _guard.Admit("a.test", 80, [IPAddress.Loopback, Public, IPAddress.IPv6Loopback]));

    [Fact]
    public void A_typed_url_opens_only_its_own_host_and_port_for_its_own_job()
    {
        _guard.Open(Url("http://wiki.test:8080/"), new("job"));
        Assert.Single(_guard.Admit("wiki.test", 8080, [IPAddress.Loopback], new("job")));
        Assert.Throws<RefusedException>(() => _guard.Admit("wiki.test", 8081, [IPAddress.Loopback], new("job")));
        Assert.Throws<RefusedException>(() => _guard.Admit("other.test", 8080, [IPAddress.Loopback], new("job")));
        Assert.Throws<RefusedException>(() => _guard.Admit("wiki.test", 8080, [IPAddress.Loopback], new("another")));
    }

    [Fact]
    public void A_typed_name_that_was_public_at_first_cannot_turn_private()
    {
        _guard.Open(Url("http://a.test/"));
        Assert.Single(_guard.Admit("a.test", 80, [Public]));
        _guard.Open(Url("http://a.test/again"));
        var refusal = Assert.Throws<RefusedException>(() => _guard.Admit("a.test", 80, [IPAddress.Loopback])).Refusal;
        Assert.Equal(
            "a.test is at 127.0.0.1, which is not a public address (127.0.0.0/8, loopback). To reach it, pass --allow-net 127.0.0.1.",
            refusal.Reason);
    }

    [Fact]
    public void A_typed_name_cannot_hide_a_private_address_among_public_ones()
    {
        _guard.Open(Url("http://a.test/"));
        Assert.Equal([Public], _guard.Admit("a.test", 80, [IPAddress.Loopback, Public]));
    }

    [Fact]
    public void An_allowed_range_opens_itself_and_a_permission_overrides_it_either_way()
    {
        var guard = new AddressGuard([AddressRange.Parse("10.1.2.3/16")], [], (host, _) =>
            host switch { "yes.test" => PermissionAction.Allow, "no.test" => PermissionAction.Deny, _ => PermissionAction.Unknown });
        IPAddress[] answers = [IPAddress.Parse("10.1.0.1"), IPAddress.Parse("::ffff:10.1.0.1"), IPAddress.Parse("10.2.0.1")];
        Assert.Equal(answers[..2], guard.Admit("a.test", 80, answers));
        Assert.Equal(answers, guard.Admit("yes.test", 80, answers));
        Assert.Equal(Rules.Permission, Assert.Throws<RefusedException>(() => guard.Admit("no.test.", 80, answers)).Refusal.Rule);
    }

    [Theory]
    [InlineData(" 10.1.2.3/8 ", "10.0.0.0/8")]
    [InlineData("127.0.0.1", "127.0.0.1/32")]
    [InlineData("[::1]", "::1/128")]
    [InlineData("::ffff:10.0.0.0/104", "10.0.0.0/8")]
    [InlineData("0.0.0.0/0", "0.0.0.0/0")]
    [InlineData("10/8", null)]
    [InlineData("010.0.0.0/8", null)]
    [InlineData("10.0.0.0/33", null)]
    [InlineData("10.0.0.0/-1", null)]
    [InlineData("localhost", null)]
    public void Ranges_are_read_only_in_their_plain_spelling(string text, string? expected) =>
        Assert.Equal(expected, AddressRange.Parse(text)?.Network.ToString());

    [Fact]
    public void A_damaged_range_never_throws() =>
        Assert.Equal(0, Damage.Survives<FormatException>(
            "::ffff:10.20.30.0/120"u8.ToArray(), text => AddressRange.Parse(Encoding.Latin1.GetString(text))));

    [Fact]
    public void Only_host_names_hosts_exactly()
    {
        var guard = new AddressGuard([], ["a.test", "[::1]"]);
        Assert.All(["a.test", "a.test.", "[::1]", "::1"], host => Assert.Null(guard.CheckName(host)));
        Assert.Equal(Rules.OnlyHost, guard.CheckName("www.a.test").Rule);
    }

    private bool IsAdmitted(string address) =>
        Record.Exception(() => _guard.Admit("a.test", 80, [IPAddress.Parse(address)])) is not RefusedException;
}
