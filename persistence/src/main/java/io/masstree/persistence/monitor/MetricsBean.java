package io.masstree.persistence.monitor;

import io.masstree.persistence.StoreMetrics;
import java.lang.management.ManagementFactory;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ObjectName;
import javax.management.ReflectionException;

/** A store's metrics in the platform's JMX server, with a read-only attribute for each. */
final class MetricsBean implements DynamicMBean {
  private final ObjectName name;
  private final Supplier<StoreMetrics> metrics;

  private MetricsBean(ObjectName name, Supplier<StoreMetrics> metrics) {
    this.name = name;
    this.metrics = metrics;
  }

  static MetricsBean register(String name, Supplier<StoreMetrics> metrics) {
    String value = name.matches("[\\w.-]+") ? name : ObjectName.quote(name);
    try {
      MetricsBean bean =
          new MetricsBean(new ObjectName("io.masstree:type=Store,name=" + value), metrics);
      ManagementFactory.getPlatformMBeanServer().registerMBean(bean, bean.name);
      return bean;
    } catch (InstanceAlreadyExistsException e) {
      throw new IllegalArgumentException("another open store has the jmxName '" + name + "'", e);
    } catch (JMException e) {
      throw new IllegalArgumentException("JMX refuses the jmxName '" + name + "'", e);
    }
  }

  void unregister() {
    try {
      ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
    } catch (JMException goneAlready) {
      // Anybody may unregister a bean.
    }
  }

  private Map<String, Object> attributes() {
    StoreMetrics now = metrics.get();
    Map<String, Object> attributes = new LinkedHashMap<>();
    for (RecordComponent component : StoreMetrics.class.getRecordComponents()) {
      String field = component.getName();
      try {
        attributes.put(
            Character.toUpperCase(field.charAt(0)) + field.substring(1),
            component.getAccessor().invoke(now));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("the accessors of a public record are public", e);
      }
    }
    return attributes;
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    MBeanAttributeInfo[] infos =
        attributes().keySet().stream()
            .map(each -> new MBeanAttributeInfo(each, "long", each, true, false, false))
            .toArray(MBeanAttributeInfo[]::new);
    String description = "What a store has done since it was opened";
    return new MBeanInfo(StoreMetrics.class.getName(), description, infos, null, null, null);
  }

  @Override
  public Object getAttribute(String attribute) throws AttributeNotFoundException {
    Object value = attributes().get(attribute);
    if (value == null) {
      throw new AttributeNotFoundException(attribute);
    }
    return value;
  }

  @Override
  public AttributeList getAttributes(String[] wanted) {
    Map<String, Object> all = attributes();
    AttributeList found = new AttributeList();
    for (String attribute : wanted) {
      if (all.containsKey(attribute)) {
        found.add(new Attribute(attribute, all.get(attribute)));
      }
    }
    return found;
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " cannot be set");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String action, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(action));
  }
}
