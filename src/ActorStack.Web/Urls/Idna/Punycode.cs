using System.Text;

namespace ActorStack.Web.Urls.Idna;

/// <summary>RFC 3492, for one lower-case label without its <c>xn--</c>.</summary>
internal static class Punycode
{
    private const string Digits = "abcdefghijklmnopqrstuvwxyz0123456789";
    private const int Base = 36, InitialBias = 72, FirstNonAscii = 0x80;

    public static void Encode(IReadOnlyList<int> label, StringBuilder output)
    {
        var ascii = label.Where(c => c < FirstNonAscii).Select(c => (char)c).ToArray();
        output.Append(ascii).Append('-', ascii.Length > 0 ? 1 : 0);

        var (done, bias, previous, delta) = (ascii.Length, InitialBias, FirstNonAscii, 0L);
        foreach (var next in label.Where(c => c >= FirstNonAscii).Distinct().Order())
        {
            delta += (long)(next - previous) * (done + 1);
            foreach (var codePoint in label)
            {
                if (codePoint < next)
                {
                    delta++;
                }
                else if (codePoint == next)
                {
                    AppendNumber(delta, bias, output);
                    bias = Adapt(delta, done + 1, done == ascii.Length);
                    (delta, done) = (0, done + 1);
                }
            }

            (delta, previous) = (delta + 1, next + 1);
        }
    }

    public static List<int>? Decode(ReadOnlySpan<int> label)
    {
        var dash = label.LastIndexOf('-');
        List<int> output = [.. label[..Math.Max(dash, 0)]];
        var (codePoint, bias, index) = ((long)FirstNonAscii, InitialBias, 0L);
        for (var at = dash > 0 ? dash + 1 : 0; at < label.Length; index++)
        {
            var before = index;
            for (var (weight, k) = (1L, Base); ; k += Base)
            {
                var digit = at < label.Length ? Digits.IndexOf((char)label[at++], StringComparison.Ordinal) : -1;
                if (digit < 0 || (index += digit * weight) > int.MaxValue)
                {
                    return null;
                }

                if (digit < Threshold(k, bias))
                {
                    break;
                }

                weight *= Base - Threshold(k, bias);
            }

            bias = Adapt(index - before, output.Count + 1, before == 0);
            codePoint += Math.DivRem(index, output.Count + 1, out index);
            if (codePoint > 0x10FFFF)
            {
                return null;
            }

            output.Insert((int)index, (int)codePoint);
        }

        return output;
    }

    private static void AppendNumber(long number, int bias, StringBuilder output)
    {
        for (var k = Base; number >= Threshold(k, bias); k += Base)
        {
            var threshold = Threshold(k, bias);
            number = Math.DivRem(number - threshold, Base - threshold, out var remainder);
            output.Append(Digits[threshold + (int)remainder]);
        }

        output.Append(Digits[(int)number]);
    }

    private static int Threshold(int k, int bias) => Math.Clamp(k - bias, 1, 26);

    private static int Adapt(long delta, int length, bool isFirst)
    {
        delta /= isFirst ? 700 : 2;
        delta += delta / length;
        var k = 0;
        for (; delta > 455; k += Base)
        {
            delta /= Base - 1;
        }

        return k + (int)(Base * delta / (delta + 38));
    }
}
