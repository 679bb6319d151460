{# A query that adds to rows of stratum, observed and expected, one for each centre, their ratio and its
   control limits: plain, and widened for the overdispersion of the stratum. A null expected count means
   that there is no reference rate, and gives nulls.

   The plain limits are Public Health England's (R package PHEindicatormethods). The widening follows
   Spiegelhalter. It adds the further variance to a plain limit's squared distance from 1, on the scale
   of square roots. So small expected counts need no normal approximation.

   Example: select centre, ratio, widened_upper_998, widened_flag from funnel_limits('counts')
   Reference: Spiegelhalter DJ (2005). Handling over-dispersion of performance indicators. Quality and
   Safety in Health Care 14:347-351. #}
{% macro funnel_limits(counts) -%}
    {%- set plain, widened = {}, {} %}
    {%- for name, z in eskd.funnel_deviates().items() %}
        {%- set root = 'eskd_upper_root' if z > 0 else 'eskd_lower_root' %}
        {%- do plain.update({name: eskd.poisson_control_limit('eskd_precision', root, name, z)}) %}
        {%- set reach = 'sqrt(power(sqrt(%s) - 1, 2) + %.15e * eskd_extra)' | format(name, z * z / 4) %}
        {%- do widened.update({
            name: 'power(1 + %s, 2)' | format(reach) if z > 0 else 'power(1 - least(1, %s), 2)' | format(reach)
        }) %}
    {%- endfor %}
    with eskd_centres as (
        select
            observed / cast(nullif(expected, 0) as double) as eskd_value,
            1 as eskd_target,
            cast(nullif(expected, 0) as double) as eskd_precision,
            power(expected, 5e-1) as eskd_lower_root,
            3e-1 + power(expected, 25e-2) as eskd_upper_root,
            given.*
        from {{ counts }} as given
        where {{ eskd.refuse(counts, eskd.count_faults('observed', 'expected', may_be_null=true)) }}
    ),

    {{ eskd.within_funnel({'ratio': 'eskd_value'}, plain, widened, ['eskd_lower_root', 'eskd_upper_root']) }}
{%- endmacro %}

{# The same for rows of stratum, events and patients, where a patient has the event at most once. Each share,
   from 0 to 1, is compared with the overall_share of its stratum.

   A plain limit is the share whose Wilson confidence interval ends at the overall share, as in
   PHEindicatormethods. The widening is that of funnel_limits, on the scale of the arcsine of the square root.

   Example: select centre, share, overall_share, widened_flag from funnel_limits_of_shares('counts')
   Reference: as for funnel_limits. #}
{% macro funnel_limits_of_shares(counts) -%}
    {%- set plain, widened = {}, {} %}
    {%- set variance, angle = 'eskd_target * (1 - eskd_target)', 'asin(sqrt(eskd_target))' %}
    {%- for name, z in eskd.funnel_deviates().items() %}
        {%- set limit = 'eskd_target + (%.15e) * sqrt(%s / patients)' | format(z, variance) %}
        {%- do plain.update({name: 'case when patients > 0 then least(1, greatest(0, %s)) end' | format(limit)}) %}
        {%- set reach = 'sqrt(power(asin(sqrt(%s)) - %s, 2) + %.15e * eskd_extra / (%s))' | format(
            name, angle, z * z / 4, variance
        ) %}
        {%- do widened.update({
            name: 'power(sin(least(pi() / 2, greatest(0, %s %s %s))), 2)' | format(angle, '+' if z > 0 else '-', reach)
        }) %}
    {%- endfor %}
    with eskd_shares as (
        select
            events / cast(nullif(patients, 0) as double) as eskd_value,
            sum(cast(events as double)) over (partition by stratum)
            / nullif(sum(cast(patients as double)) over (partition by stratum), 0) as eskd_target,
            given.*
        from {{ counts }} as given
        where {{ eskd.refuse(counts, [
            (
                eskd.is_not_count('events') ~ ' or ' ~ eskd.is_not_count('patients'),
                'have null, negative or fractional events or patients. Give whole counts, and 0 for none.'
            ),
            (
                'events > patients',
                'have more events than patients. For events that recur, use funnel_limits with expected counts.'
            )
        ]) }}
    ),

    eskd_centres as (
        select nullif(patients, 0) / nullif({{ variance }}, 0) as eskd_precision, eskd_shares.*
        from eskd_shares
    ),

    {{ eskd.within_funnel({'share': 'eskd_value', 'overall_share': 'eskd_target'}, plain, widened) }}
{%- endmacro %}

{# The rest of a query that begins with eskd_centres. Three arguments map columns to their SQL. A widened
   limit reads eskd_extra, the centre's variance beyond that of chance. `dropped` are working columns. #}
{% macro within_funnel(estimates, plain, widened, dropped=[]) -%}
    {{ eskd.overdispersion('eskd_centres') }},

    eskd_plain as (
        select
            {%- for name, limit in plain.items() %}
            {{ limit }} as {{ name }},
            {%- endfor %}
            fit.dispersion,
            fit.between_variance,
            fit.within_dispersion,
            (fit.within_dispersion - 1) / eskd_precision + fit.between_variance as eskd_extra,
            centres.*
        from eskd_centres as centres
        left join eskd_overdispersion as fit on centres.stratum is not distinct from fit.stratum
    ),

    eskd_widened as (
        select
            {%- for name, limit in widened.items() %}
            case when eskd_extra = 0 then {{ name }} when eskd_extra > 0 then {{ limit }} end as widened_{{ name }},
            {%- endfor %}
            eskd_plain.*
        from eskd_plain
    )

    {%- set moved = ['dispersion', 'between_variance', 'within_dispersion'] %}

    select
        {%- for name, value in estimates.items() %}
        {{ value }} as {{ name }},
        {%- endfor %}
        {%- for kind in ['', 'widened_'] %}
        {%- for name in plain %}
        {{ kind }}{{ name }},
        {%- do moved.append(kind ~ name) %}
        {%- endfor %}
        case
            when eskd_value > {{ kind }}upper_998 then 'above_998'
            when eskd_value > {{ kind }}upper_95 then 'above_95'
            when eskd_value < {{ kind }}lower_998 then 'below_998'
            when eskd_value < {{ kind }}lower_95 then 'below_95'
            when eskd_value >= {{ kind }}lower_95 then 'within_limits'
        end as {{ kind }}flag,
        {%- endfor %}
        dispersion,
        between_variance,
        within_dispersion,
        {{ eskd.all_columns_but(
            'eskd_widened', (moved + dropped + ['eskd_value', 'eskd_target', 'eskd_precision', 'eskd_extra']) | join(', ')
        ) }}
    from eskd_widened
{%- endmacro %}
